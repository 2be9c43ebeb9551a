/** Splitting a list into pages so that a small change rewrites few of them. */

export interface Paged<T> {
  items: readonly T[]
}

/**
 * Keeps each old page whose items still stand together, and cuts the rest into even pages of at most
 * `limit` in weight. A remnant under a quarter of that joins a neighbour, so pages do not dwindle.
 */
export function repage<T, P extends Paged<T>>(
  old: readonly P[],
  items: readonly T[],
  weigh: (item: T) => number,
  limit: number,
): (P | Paged<T>)[] {
  const byFirst = new Map(old.map((page) => [page.items[0], page]))
  const pages: (P | Paged<T>)[] = []
  let start = 0
  let weight = 0

  function cut(end: number): void {
    const even = weight / Math.ceil(weight / limit)
    for (let at = start, filled = 0; at < end; at++) {
      filled += weigh(items[at]!)
      if (at + 1 < end && filled < even && filled + weigh(items[at + 1]!) <= limit) continue
      pages.push({ items: items.slice(start, at + 1) })
      start = at + 1
      filled = 0
    }
    weight = 0
  }

  const isRemnant = (): boolean => weight > 0 && weight < limit / 4
  for (let at = 0; at < items.length;) {
    const page = isRemnant() ? undefined : byFirst.get(items[at])
    if (page?.items.every((item, index) => item === items[at + index])) {
      cut(at)
      pages.push(page)
      start = at += page.items.length
    } else {
      weight += weigh(items[at++]!)
    }
  }
  if (isRemnant() && pages.length > 0) {
    const previous = pages.pop()!.items
    start -= previous.length
    for (const item of previous) weight += weigh(item)
  }
  cut(items.length)
  return pages
}

/** The same for a list in runs. One that is an old page's own array is looked into only if a neighbour is not. */
export function repageRuns<T, P extends Paged<T>>(
  old: readonly P[],
  runs: readonly (readonly T[])[],
  weigh: (item: T) => number,
  limit: number,
): (P | Paged<T>)[] {
  const byItems = new Map(old.map((page) => [page.items, page]))
  const isNew = (at: number): boolean => at in runs && !byItems.has(runs[at]!)
  const pages: (P | Paged<T>)[] = []
  for (let at = 0; at < runs.length;) {
    const start = at
    while (at < runs.length && (isNew(at - 1) || isNew(at) || isNew(at + 1))) at++
    if (at === start) pages.push(byItems.get(runs[at++]!)!)
    else pages.push(...repage(old, ([] as T[]).concat(...runs.slice(start, at)), weigh, limit))
  }
  return pages
}
