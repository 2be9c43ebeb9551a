/** Taking single files out of a backup. They come back as versions from the history do. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { FileChange } from '../../shared/files.ts'
import { cleanPath, isAtOrBelow, isCovered } from '../../shared/paths.ts'
import type { Version } from '../format/history.ts'
import { quoted } from '../input/text.ts'
import { Copy } from '../read/copy.ts'
import { holdingsOf } from '../read/holdings.ts'
import { ownerOf } from '../read/owner-guard.ts'
import { Rules } from '../read/rules.ts'
import { storedSpelling } from '../read/typed-path.ts'
import type { Draft } from '../write/draft.ts'
import { reviveVersions } from './history.ts'

export async function takeFiles(
  draft: Draft,
  from: string,
  typed: string[],
  label?: string,
): Promise<{ changes: FileChange[] }> {
  const { copy, work } = draft
  const source = new Copy(copy.home, resolve(from), copy.vaultId)
  const snapshot = await source.reload(work)
  ownerOf(source, snapshot)
  const held = await holdingsOf(source, work, snapshot)
  const stored = held.entries.map(({ entry }) => entry.path)
  const paths = new Set(
    typed.map((path) => cleanPath(storedSpelling(path, stored, process.platform === 'win32'))),
  )
  const chosen = held.entries.filter(({ entry }) => !entry.folder && isCovered(entry.path, paths))
  for (const path of paths) {
    if (!chosen.some(({ entry }) => isAtOrBelow(entry.path, path)))
      throw new KeygroveError(
        'not-found',
        `The copy in ${source.path} has no file at ${quoted(path)}; check the path.`,
      )
  }
  const present = new Set(
    draft.holders(({ folder }) => !folder).map(({ entry }) => `${entry.id} ${entry.contentId}`),
  )
  const rules = new Rules(held.rules)
  const versions = chosen
    .filter(({ entry }) => !present.has(`${entry.id} ${entry.contentId}`))
    .map(({ entry, labelId }): Version => ({
      ...entry,
      versionId: 0,
      labelId,
      ruleLabelId: rules.labelAt(entry.path) ?? '',
      ending: 'removed',
      endedBy: 0,
      endedAtMs: 0,
    }))
  if (versions.length === 0) return { changes: [] }
  const own = draft.base!.root.objects
  draft.readFrom(
    source.path,
    versions.filter(({ packs }) => packs.some(({ id }) => !own.has(id))),
  )
  return reviveVersions(draft, versions, label, 'taken from a backup')
}
