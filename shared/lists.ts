/** Small helpers over lists. */

/** Runs of items, each ending once it reaches `maxWeight` or holds `maxCount`. */
export function* batches<T>(
  items: Iterable<T>,
  maxCount: number,
  maxWeight = Infinity,
  weigh: (item: T) => number = () => 0,
): Generator<T[]> {
  let batch: T[] = []
  let weight = 0
  for (const item of items) {
    batch.push(item)
    weight += weigh(item)
    if (batch.length < maxCount && weight < maxWeight) continue
    yield batch
    batch = []
    weight = 0
  }
  if (batch.length > 0) yield batch
}

export function sum<T>(items: Iterable<T>, value: (item: T) => number): number {
  const list: T[] = Array.isArray(items) ? items : [...items]
  return list.reduce((total, item) => total + value(item), 0)
}

export function pushTo<K, T>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key)
  if (group) group.push(item)
  else groups.set(key, [item])
}

export function groupBy<K, T>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) pushTo(groups, keyOf(item), item)
  return groups
}
