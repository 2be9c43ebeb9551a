/**
 * The entries of a label or of the history, in runs. A run that a change leaves alone stays the very array of its
 * page, and what is known of it is worked out once. So a small change costs little however many entries there are.
 */
import { groupBy, sum } from '../../shared/lists.ts'
import { byPath } from '../../shared/paths.ts'
import { type Entry, extentsOf, type Pack } from '../format/entry.ts'

export type Run = readonly Entry[]

interface Facts {
  /** The bytes that the run's files take in each pack. */
  live: Map<string, number>
  folders: Entry[]
  /** Each entry's id and content id. */
  ids?: Float64Array
}

const known = new WeakMap<Run, Facts>()

export function factsOf(run: Run): Facts {
  let facts = known.get(run)
  if (facts) return facts
  known.set(run, (facts = { live: new Map(), folders: [] }))
  const { live, folders } = facts
  const add = ({ id }: Pack, bytes: number): unknown => live.set(id, (live.get(id) ?? 0) + bytes)
  for (const entry of run) {
    if (entry.folder) folders.push(entry)
    else if (entry.packs.length === 1) add(entry.packs[0]!, entry.size)
    else for (const { pack, length } of extentsOf(entry)) add(pack, length)
  }
  return facts
}

/** Whether an entry of the run has the number as its id or its content id. */
export function mentions(run: Run, id: number): boolean {
  const facts = factsOf(run)
  if (!facts.ids) {
    const ids = (facts.ids = new Float64Array(2 * run.length))
    run.forEach((entry, at) => ((ids[2 * at] = entry.id), (ids[2 * at + 1] = entry.contentId)))
  }
  return facts.ids.includes(id)
}

/** A folder that stands by itself comes before an implied one of the same path. */
export const inCatalogOrder = (a: Entry, b: Entry): number =>
  byPath(a, b) || Number(a.implied) - Number(b.implied)

/** Of two runs in order, without comparing every path of the first. */
function merged(run: Run, more: Run): Run {
  if (run.length === 0) return more
  const all: Entry[] = []
  let at = 0
  for (const entry of more) {
    let end = lowerBound(run, entry.path)
    if (entry.implied && run[end]?.path === entry.path) end++
    while (at < end) all.push(run[at++]!)
    all.push(entry)
  }
  while (at < run.length) all.push(run[at++]!)
  return all
}

/** The methods that take a path are for a label's shelf, which is in order of path. The history's is in order of time. */
export class Shelf {
  readonly runs: readonly Run[]
  #entries: Run | undefined

  constructor(runs: readonly Run[] = []) {
    this.runs = runs.filter((run) => run.length > 0)
  }

  get entries(): Run {
    return (this.#entries ??= this.runs.length === 1 ? this.runs[0]! : ([] as Entry[]).concat(...this.runs))
  }

  get size(): number {
    return sum(this.runs, (run) => run.length)
  }

  /** The first entry from `path` on that passes the test, as far as `isWithin` holds. */
  #first(
    path: string,
    isWithin: (path: string) => boolean,
    test: (entry: Entry) => boolean,
  ): Entry | undefined {
    for (let number = this.#runFor(path); number < this.runs.length; number++) {
      const run = this.runs[number]!
      for (let at = lowerBound(run, path); at < run.length; at++) {
        if (!isWithin(run[at]!.path)) return undefined
        if (test(run[at]!)) return run[at]
      }
    }
    return undefined
  }

  at(path: string, test: (entry: Entry) => boolean = () => true): Entry | undefined {
    return this.#first(path, (each) => each === path, test)
  }

  hasBelow(folder: string, test: (entry: Entry) => boolean): boolean {
    const prefix = `${folder}/`
    return this.#first(prefix, (each) => each.startsWith(prefix), test) !== undefined
  }

  /** The runs that may hold any of the paths, or something below one. */
  near(paths: ReadonlySet<string>): readonly Run[] {
    if (paths.has('') || paths.size > this.size) return this.runs
    const isNear = new Uint8Array(this.runs.length)
    // '0' is the character after '/'.
    for (const path of paths) isNear.fill(1, this.#runFor(path), this.#runFor(`${path}0`) + 1)
    return this.runs.filter((_, at) => isNear[at])
  }

  with(leaving: readonly Entry[], arriving: readonly Entry[]): Shelf {
    const byRun = (entries: readonly Entry[]): Map<number, readonly Entry[]> =>
      this.runs.length > 1 ? groupBy(entries, ({ path }) => this.#runFor(path)) : new Map([[0, entries]])
    const [going, coming] = [byRun(leaving), byRun(arriving)]
    return new Shelf(
      (this.runs.length > 0 ? this.runs : [[]]).map((run, at) => {
        const [gone, more = []] = [new Set(going.get(at)), coming.get(at)]
        const staying = gone.size > 0 ? run.filter((entry) => !gone.has(entry)) : run
        return more.length > 0 ? merged(staying, more.toSorted(inCatalogOrder)) : staying
      }),
    )
  }

  without(goes: (entry: Entry) => boolean): Shelf {
    return new Shelf(this.runs.map((run) => (run.some(goes) ? run.filter((entry) => !goes(entry)) : run)))
  }

  /** The last run that starts at or before the path, or else the first. */
  #runFor(path: string): number {
    let [low, high] = [1, this.runs.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.runs[middle]![0]!.path <= path) low = middle + 1
      else high = middle
    }
    return low - 1
  }
}

/** The first place in entries sorted by path whose path is not before `path`. */
function lowerBound(entries: readonly Entry[], path: string): number {
  let [low, high] = [0, entries.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (entries[middle]!.path < path) low = middle + 1
    else high = middle
  }
  return low
}

export function entryAt(entries: readonly Entry[], path: string): Entry | undefined {
  const entry = entries[lowerBound(entries, path)]
  return entry?.path === path ? entry : undefined
}

export function hasBelow(entries: readonly Entry[], folder: string): boolean {
  return entries[lowerBound(entries, `${folder}/`)]?.path.startsWith(`${folder}/`) ?? false
}

export function packsOf(entries: Iterable<Entry>): Map<string, Pack> {
  const packs = new Map<string, Pack>()
  let last: readonly Pack[] | undefined
  for (const entry of entries) {
    if (entry.packs !== last) for (const pack of (last = entry.packs)) packs.set(pack.id, pack)
  }
  return packs
}
