import { createHash } from 'node:crypto'

/** The same seed gives the same throws. */
export function dice(seed: string) {
  let thrown = 0
  const below = (limit: number) =>
    createHash('sha256').update(`${seed} ${thrown++}`).digest().readUInt32BE() % (limit || 1)
  return {
    below,
    pick: <T>(items: readonly T[]) => items[below(items.length)]!,
    some: <T>(items: readonly T[]) => items.filter(() => below(items.length + 1) < 2),
    name: (kind: string) => `${kind}-${thrown++}`,
  }
}
