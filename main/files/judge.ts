/** Choosing the label of each new or changed file. Where the right one is in doubt, the file is held back. */
import { KeygroveError } from '../../shared/errors.ts'
import { pushTo } from '../../shared/lists.ts'
import type { Override } from '../format/owner-state.ts'
import { quoted } from '../input/text.ts'
import type { Found } from '../plaintext/table.ts'
import type { Holder } from '../write/draft.ts'
import { isFromElsewhere, isRival, type Met } from './compare.ts'
import type { Departed } from './departed.ts'
import { type Arrival, Held, isRefused, labelFor, NO_RULE, RELEASE } from './feeds.ts'
import type { Intake } from './intake.ts'
import type { Renames } from './renames.ts'

const MARK = 'from source'

/** A file to encrypt. */
export interface Store {
  file: Found
  labelId: string
  origin: number
  /** The label of the file that it replaces. */
  replacing?: string
  /** It replaces contents that came from elsewhere. With `remembered`, from a source that must not bring them back. */
  overrules?: 'remembered' | 'forgotten'
  /** It goes beside a file that has changed in the vault. */
  beside?: { path: string; override: Override }
}

/** By origin, the files that came from these arrivals' sources, and that the owner has moved elsewhere since. */
function movedAway({ draft, edits, origins }: Intake, fresh: Arrival[]): Map<number, Holder[]> {
  const moved = new Map<number, Holder[]>()
  const wanted = new Set(fresh.filter(({ feed }) => feed.known).map(({ origin }) => origin))
  if (wanted.size === 0) return moved
  const edited = new Map(
    [...edits.overrides.all()]
      .filter(({ origin }) => wanted.has(origin))
      .map(({ file, origin }) => [file, origin]),
  )
  for (const holder of draft.holders(({ origin, id }) => wanted.has(origin) || edited.has(id))) {
    const origin = edited.get(holder.entry.id) ?? holder.entry.origin
    if (!origins.sourceOf({ ...holder.entry, origin })) pushTo(moved, origin, holder)
  }
  return moved
}

export class Judge {
  /** The departed files that hold something back. They are not pruned while they do. */
  readonly evidence = new Set<Departed>()
  readonly #intake: Intake
  readonly #renames: Renames
  readonly #movedAway: Map<number, Holder[]>

  constructor(intake: Intake, renames: Renames, fresh: Arrival[]) {
    this.#intake = intake
    this.#renames = renames
    this.#movedAway = movedAway(intake, fresh)
  }

  decide(arrival: Arrival): Store | Held {
    return arrival.holder ? this.#changed(arrival as Met) : this.#fresh(arrival)
  }

  #name(labelId: string): string {
    const { hierarchy } = this.#intake.draft
    return hierarchy.numberOf(labelId) === undefined ? 'a deleted label' : quoted(hierarchy.nameOf(labelId))
  }

  /** The hold is a rule, so it lasts after the file that caused it is gone. */
  #doubt(
    { file: { path } }: Arrival,
    label: string | Held,
    departed: readonly Departed[] = [],
  ): Held | undefined {
    if (departed.length === 0) return undefined
    const { hierarchy, rules } = this.#intake.draft
    const others = departed.filter(
      ({ labelId }) => label instanceof Held || !hierarchy.isNarrower(label, labelId),
    )
    if (others.length === 0) return undefined
    for (const each of others) this.evidence.add(each)
    if (rules.nearest(path)?.label !== null) rules.set(path, null)
    const { entry, labelId } = others[0]!
    return new Held(
      `it may be ${quoted(entry.path)} renamed, which has the label ${this.#name(labelId)}; ${RELEASE}`,
    )
  }

  #fresh(arrival: Arrival): Store | Held {
    const { draft } = this.#intake
    const { hierarchy, rules } = draft
    const { file, feed, origin } = arrival
    const place = labelFor(draft, feed, file.path)
    if (isRefused(draft, feed)) return place as Held
    if (place === NO_RULE && !feed.known) {
      throw new KeygroveError(
        'bad-input',
        `No folder above ${quoted(file.path)} has a label; name the label for it. Nothing was added.`,
      )
    }
    let label = place
    const from = this.#renames.sure.get(arrival)?.from
    const isGone = from && hierarchy.numberOf(from.labelId) === undefined
    if (from && !isGone && (place instanceof Held || !hierarchy.isNarrower(place, from.labelId)))
      label = from.labelId
    const doubt = this.#doubt(arrival, label, isGone ? [from] : this.#renames.likely.get(arrival))
    if (doubt ?? label instanceof Held) return doubt ?? (label as Held)
    let labelId = label as string
    for (const moved of this.#movedAway.get(origin) ?? []) {
      const narrower = hierarchy.narrowerOf(labelId, moved.labelId)
      if (!narrower)
        return new Held(
          `it was moved to ${quoted(moved.entry.path)}, which has the label ${this.#name(moved.labelId)}; ${RELEASE}`,
        )
      labelId = narrower
    }
    if (labelId !== place) rules.protect(hierarchy, file.path, labelId)
    return { file, labelId, origin }
  }

  #changed(met: Met): Store | Held {
    const intake = this.#intake
    const { draft, origins } = intake
    const { file, feed, origin, holder } = met
    const { labelId } = holder
    const from = this.#renames.sure.get(met)?.from
    // Naming the file with its label is the owner's word that these contents belong there.
    const isNamed = !feed.folder && feed.given !== undefined
    const doubt = isNamed
      ? undefined
      : this.#doubt(met, labelId, from ? [from] : this.#renames.likely.get(met))
    if (doubt) return doubt
    if (draft.rules.at(file.path)?.label === null) return new Held(`its label is in doubt; ${RELEASE}`)
    if (isRival(intake, met)) return this.#beside(met)

    const top = feed.given ?? draft.rules.labelAt(feed.path)
    if (
      origins.ofEntry(holder.entry) !== origin &&
      top !== undefined &&
      !draft.hierarchy.isNarrower(labelId, top)
    ) {
      return new Held(
        `the vault has another file of that name under the label ${this.#name(labelId)}; relabel or remove that one first`,
      )
    }
    if (!isFromElsewhere(intake, met)) return { file, labelId, origin, replacing: labelId }
    const source = origins.sourceOf(holder.entry)
    return {
      file,
      labelId,
      origin,
      replacing: labelId,
      overrules: source && source.path !== feed.path ? 'remembered' : 'forgotten',
    }
  }

  /** The source's next changes go into the same copy. */
  #beside({ file, feed, origin, holder }: Met): Store | Held {
    const { draft, space } = this.#intake
    const path = space.freePath(file.path, MARK, ({ entry }) => entry.origin === origin && !entry.folder)
    const earlier = space.holderOf(path)?.labelId
    const place = labelFor(draft, feed, file.path)
    if (place instanceof Held) return place
    const labelId = [holder.labelId, earlier ?? place].reduce<string | undefined>(
      (a, b) => a && draft.hierarchy.narrowerOf(a, b),
      place,
    )
    if (!labelId)
      return new Held(
        `the vault has another file of that name under the label ${this.#name(holder.labelId)}; relabel or remove that one first`,
      )
    const override = { ...file, file: holder.entry.id, origin, contentId: 0 }
    return {
      file: { ...file, path },
      labelId,
      origin,
      replacing: earlier,
      beside: { path: file.path, override },
    }
  }
}
