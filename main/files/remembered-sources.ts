/** The files and folders on this computer that were added to a vault, and that `update` reads again. */
import { KeygroveError } from '../../shared/errors.ts'
import type { Source } from '../../shared/files.ts'
import { cleanPath } from '../../shared/paths.ts'
import { quoted } from '../input/text.ts'
import type { RememberedSource } from '../keyring/remembered.ts'
import type { Copy } from '../read/copy.ts'
import { ifPossible } from '../read/home.ts'
import { ownerOf, requireOwnerKeys } from '../read/owner-guard.ts'
import { rulesOf } from '../read/rules.ts'
import type { Work } from '../work/work.ts'
import { MOST_UNDOABLE } from '../write/owner-writer.ts'
import { entryAt, hasBelow } from '../write/shelf.ts'

export function rememberedSources({ home, vaultId }: Copy): RememberedSource[] {
  return home.keyring.get('sources', vaultId) ?? []
}

/** With `commit`, undoing that commit brings back the sources as they were. */
export function rememberSources(copy: Copy, sources: RememberedSource[], commit?: number): void {
  const {
    home: { keyring },
    vaultId,
  } = copy
  const before = rememberedSources(copy)
  if (JSON.stringify(sources) === JSON.stringify(before)) return
  ifPossible(() =>
    keyring.atomically(() => {
      keyring.put('sources', vaultId, sources)
      if (commit === undefined) return
      const earlier = [
        ...(keyring.get('earlierSources', vaultId) ?? []),
        { commit, ...differenceOf(before, sources) },
      ]
      keyring.put('earlierSources', vaultId, earlier.slice(-MOST_UNDOABLE))
    }),
  )
}

function differenceOf(
  before: RememberedSource[],
  after: RememberedSource[],
): { sources: RememberedSource[]; paths: string[] } {
  const [was, is] = [before, after].map((list) => new Set(list.map((source) => JSON.stringify(source))))
  return {
    sources: before.filter((source) => !is!.has(JSON.stringify(source))),
    paths: after.filter((source) => !was!.has(JSON.stringify(source))).map(({ path }) => path),
  }
}

export function undoSources(copy: Copy, commit: number): void {
  const earlier = copy.home.keyring
    .get('earlierSources', copy.vaultId)
    ?.find((each) => each.commit === commit)
  if (!earlier) return
  const replaced = new Set([...earlier.paths, ...earlier.sources.map(({ path }) => path)])
  rememberSources(copy, [
    ...rememberedSources(copy).filter(({ path }) => !replaced.has(path)),
    ...earlier.sources,
  ])
}

export function forgetSource(copy: Copy, typed: string): void {
  requireOwnerKeys(copy)
  const [path, sources] = [cleanPath(typed), rememberedSources(copy)]
  if (!sources.some((source) => source.path === path)) {
    throw new KeygroveError(
      'not-found',
      `No source is remembered for ${quoted(path)}; check the list of sources.`,
    )
  }
  copy.home.keyring.put(
    'sources',
    copy.vaultId,
    sources.filter((source) => source.path !== path),
  )
}

/**
 * The sources whose place still has files or a rule, each with the name of the label that it has now.
 * Another computer may have removed the others, and an update must not bring those back.
 */
export async function standingSources(
  copy: Copy,
  work: Work,
): Promise<(RememberedSource & { labelName: string })[]> {
  const snapshot = await copy.current(work)
  const { hierarchy } = ownerOf(copy, snapshot)
  const rules = await rulesOf(copy, work, snapshot)
  const standing = []
  for (const source of rememberedSources(copy)) {
    const { path } = source
    const pages = await snapshot.catalogs.pages(work, path)
    const file = pages.find(({ entries }) => entryAt(entries, path)?.folder === false)
    const page = file ?? pages.find(({ entries }) => entryAt(entries, path) ?? hasBelow(entries, path))
    const labelId = file || !(page ?? rules.at(path)) ? undefined : rules.labelAt(path)
    const labelName = labelId === undefined ? page?.catalog.head.name : hierarchy.nameOf(labelId)
    if (labelName !== undefined) standing.push({ ...source, labelName })
  }
  return standing
}

export async function listSources(copy: Copy, work: Work): Promise<Source[]> {
  return (await standingSources(copy, work)).map(({ source, path, to, labelName, exclude }) => ({
    source,
    path,
    to,
    label: labelName,
    exclude,
  }))
}
