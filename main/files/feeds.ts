/** A source while it is being read, and which label each of its new files takes. */
import { quoted } from '../input/text.ts'
import type { RememberedSource } from '../keyring/remembered.ts'
import type { FoundFolder } from '../plaintext/scan.ts'
import type { Found } from '../plaintext/table.ts'
import type { NameSpace } from '../write/conflicts.ts'
import type { Draft, Holder } from '../write/draft.ts'
import { diskPathOf, type Origins } from './origins.ts'
import type { SourceRoot } from './sources.ts'

export interface Feed extends SourceRoot {
  /** Absent for a source that is one file. */
  folder: FoundFolder | undefined
  /** The remembered source that this one is, or lies in. */
  known: RememberedSource | undefined
  /** The generation since which it fills its place. */
  since: number
  /** The label that the owner named this time. */
  given: string | undefined
  /** The label that its place has, if that is not the given one. */
  contradicting: string | undefined
}

/** A file of a source, and what the vault has at its path. */
export interface Arrival {
  file: Found
  feed: Feed
  origin: number
  holder?: Holder
}

/** Why a file is not stored. `reason` completes "PATH: ...". */
export class Held {
  readonly reason: string

  constructor(why: string) {
    this.reason = `it is held back, since ${why}`
  }
}

export const RELEASE = 'add it by name with a label'
export const NO_RULE = new Held(`no folder above it has a label; ${RELEASE}`)

/** Labels the source's place, unless that has another label already. */
export function openFeed(
  { draft, space, origins }: { draft: Draft; space: NameSpace; origins: Origins },
  root: SourceRoot,
  folder: FoundFolder | undefined,
  given: string | undefined,
): Feed {
  const { rules, hierarchy } = draft
  const { path } = root
  const known = [...origins.covering(path)].find(
    (source) => diskPathOf(source, path) === diskPathOf(root, path),
  )
  const own = rules.at(path)
  const holder = space.holderOf(path)
  const standing = (!folder && holder?.entry.folder === false ? holder.labelId : own?.label) ?? undefined
  const contradicting = given !== undefined && standing !== given ? standing : undefined
  const label = given ?? (own ? undefined : rules.labelAt(path))
  if (label !== undefined && contradicting === undefined && !own?.label) {
    const above = rules.labelAt(path)
    // A single file needs a rule only to end a hold, or where the one above would give it other readers.
    if (folder || own || (above !== undefined && !hierarchy.isNarrower(above, label)))
      rules.set(path, label, 'add')
  }
  return {
    ...root,
    folder,
    known,
    since: known ? (known.since ?? 0) : draft.generation,
    given,
    contradicting,
  }
}

/** The owner has named a label that would give the place's files other readers, so the source adds nothing new. */
export function isRefused({ hierarchy }: Draft, { given, contradicting }: Feed): boolean {
  return contradicting !== undefined && !hierarchy.isNarrower(given!, contradicting)
}

/** The id of the label that a new file of the feed takes. */
export function labelFor(draft: Draft, feed: Feed, path: string): string | Held {
  const { rules, hierarchy } = draft
  const { given, contradicting, known } = feed
  const name = (labelId: string): string =>
    hierarchy.numberOf(labelId) === undefined ? 'a deleted label' : quoted(hierarchy.nameOf(labelId))
  if (isRefused(draft, feed)) {
    return new Held(
      `${quoted(feed.path)} has the label ${name(contradicting!)}; add with that label, or relabel it first`,
    )
  }
  if (given !== undefined && !feed.folder) return given
  const rule = rules.nearest(path)
  if (!rule) return NO_RULE
  if (rule.label === null) {
    return new Held(
      rule.path === path
        ? `its label is in doubt; ${RELEASE}`
        : `the label of ${quoted(rule.path)} is in doubt; relabel that folder`,
    )
  }
  const doubt = (than: string): Held =>
    new Held(
      `${quoted(rule.path)} has the label ${name(rule.label!)}, and its source was added as ${name(than)}; relabel that folder, or ${RELEASE}`,
    )

  // A rule inside the source's place gives more readers only to the source that it was chosen for.
  let label = rule.label
  const isInferred = rule.generation === 0
  const top = given ?? rules.labelAt(feed.path)
  const isTrusted = rule.path.length <= feed.path.length || (!isInferred && rule.generation >= feed.since)
  if (!isTrusted && top !== undefined && !hierarchy.isNarrower(label, top)) {
    if (!isInferred || !hierarchy.isNarrower(top, label)) return doubt(top)
    label = top
  }

  // The label that the source was last added with stands against any rule that the owner has not set since.
  const isOverruled = isInferred
    ? known?.labelledAt === undefined
    : rule.by === 'owner' && rule.generation >= (known?.labelledAt ?? 0)
  const floor = contradicting
    ? given
    : given === undefined && known && known.label !== top && !isOverruled
      ? known.label
      : undefined
  return floor === undefined ? label : (hierarchy.narrowerOf(label, floor) ?? doubt(floor))
}
