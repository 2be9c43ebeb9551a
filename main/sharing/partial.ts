/** The part of a vault that some users read. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { LabelSummary } from '../../shared/vault.ts'
import { listed } from '../../shared/wording.ts'
import { decodeRoot, encodeRoot, MAX_ANCESTORS, type Root } from '../format/root.ts'
import { withSecrets } from '../read/bundles.ts'
import { commit } from '../write/commit.ts'
import type { Draft } from '../write/draft.ts'
import { renewalsFor } from '../write/renewals.ts'
import { packsOf } from '../write/shelf.ts'
import { type Export, exportsInto, recordExports } from './export.ts'

export function sharers(draft: Draft, names: string[], folder: string): Export[] {
  if (names.length === 0)
    throw new KeygroveError('bad-input', 'No user was named; choose whom to share with.')
  return exportsInto(draft, names, folder)
}

export function labelIdsFor({ hierarchy }: Draft, exports: Export[]): string[] {
  return hierarchy.readBy(exports.map(({ user }) => user)).map((z) => hierarchy.labels[z]!.id)
}

export function labelsFor(draft: Draft, exports: Export[]): LabelSummary[] {
  return labelIdsFor(draft, exports).map((id) => {
    const files = draft.entriesOf(id).filter((entry) => !entry.folder)
    return { name: draft.hierarchy.nameOf(id), files: files.length, bytes: sum(files, ({ size }) => size) }
  })
}

/** The part of `full` that the users read. The draft's catalogs are those of `full`. */
export function partialRoot(draft: Draft, full: Root, exports: Export[]): Root {
  const { hierarchy } = draft
  const labels = hierarchy.readBy(exports.map(({ user }) => user)).map((z) => hierarchy.labels[z]!)
  const catalogs = new Map(labels.map(({ tag }) => [tag, full.catalogs.get(tag)!]))
  const ids = labels.flatMap(({ id, tag }) => [
    ...catalogs.get(tag)!,
    ...(draft.basePages.get(tag) ?? []).flatMap((page) => page.ref.twins),
    ...packsOf(draft.entriesOf(id)).keys(),
  ])
  const { format, prf, generation, hash } = full
  const body = {
    format,
    prf,
    generation,
    ancestors: [{ generation, hash }, ...full.ancestors].slice(0, MAX_ANCESTORS),
    catalogs,
    withheld: new Set([...full.catalogs.keys()].filter((tag) => !catalogs.has(tag))),
    ownerState: null,
    born: new Map(),
    // So a reader who has an earlier bundle need not open the one beside this copy.
    renewals: renewalsFor(
      draft,
      draft.state.unsure
        ? []
        : exports.map(({ user }) => user).filter(({ passphrase }) => passphrase?.personal),
    ),
    objects: new Map(ids.map((id) => [id, full.objects.get(id)!])),
  }
  return decodeRoot(encodeRoot(body, draft.keys))
}

/** Commits the exports, and returns the partial root of that commit. */
export async function commitShare(draft: Draft, exports: Export[]): Promise<Root> {
  recordExports(draft, exports)
  const summary = `Shared with ${listed(exports.map(({ user }) => user.name))}`
  return partialRoot(draft, await commit(draft, { action: 'share', summary }), exports)
}

/** A partial root has no owner state, so the owner opens it with the secrets that it was shared under. */
export function keepSharedSecrets({ copy, hierarchy }: Draft, exports: Export[]): void {
  const anchors = exports.flatMap(({ user }) => hierarchy.secretsOf(user))
  const { keyring } = copy.home
  keyring.atomically(() => keyring.put('reader', copy.vaultId, withSecrets(keyring, copy.vaultId, anchors)))
}
