/** The colour of each label, and the room that label names need. */
import { createContext, type CSSProperties, use } from 'react'
import { pushTo } from '../../shared/lists.ts'
import { nameKey } from '../../shared/policy.ts'

/** In the order in which they are handed out: each is far from the few before it. */
export const HUES = [214, 30, 140, 335, 268, 182, 56, 2, 92, 302]

export interface LabelLooks {
  hues: ReadonlyMap<string, number>
  longestName: number
}

/**
 * Labels take the colours in turn, so adding one changes no other's. Beyond the first ten, a label passes over
 * the colours of those that it is linked to, and of the two before it under each label that reads it.
 */
export function looksOf(labels: readonly { name: string; reads?: readonly string[] }[]): LabelLooks {
  const neighbours = new Map<string, string[]>()
  const meet = (a: string, b: string): void => (pushTo(neighbours, a, b), pushTo(neighbours, b, a))
  for (const { name, reads = [] } of labels)
    reads.forEach((below, at) =>
      [name, ...reads.slice(Math.max(0, at - 2), at)].forEach((other) => meet(below, other)),
    )

  const hues = new Map<string, number>()
  // A label with many links would find every colour taken, so those that come before it leave it one.
  const kept = new Map<string, number>()
  labels.forEach(
    ({ name }, at) =>
      (neighbours.get(name)?.length ?? 0) >= HUES.length &&
      kept.set(name, HUES[(at < HUES.length ? at : HUES.length - 1 - kept.size) % HUES.length] ?? HUES[0]!),
  )
  labels.forEach(({ name }, at) => {
    const others = [...(neighbours.get(name) ?? []), labels[at - 1]?.name ?? '']
    const taken = new Set(others.map((other) => hues.get(other) ?? kept.get(other)))
    const turn = HUES.map((_, step) => HUES[(at + step) % HUES.length]!)
    hues.set(name, [kept.get(name) ?? turn[0]!, ...turn].find((hue) => !taken.has(hue)) ?? turn[0]!)
  })
  return { hues, longestName: labels.reduce((most, { name }) => Math.max(most, name.length), 0) }
}

export const LabelLooksContext = createContext<LabelLooks>(looksOf([]))

/** Sets `--hue`. A name that is not in the policy, such as a deleted label's, takes it from its letters. */
export function useLabelStyle(): (name: string) => CSSProperties {
  const { hues } = use(LabelLooksContext)
  return (name) => {
    const byLetters = (): number =>
      [...nameKey(name)].reduce((hash, each) => (hash * 31 + each.codePointAt(0)!) >>> 0, 0)
    return { '--hue': hues.get(name) ?? HUES[byLetters() % HUES.length] } as CSSProperties
  }
}
