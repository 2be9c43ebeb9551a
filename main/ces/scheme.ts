/**
 * SetUp and Derive (Section 3.1). Tags must differ from one another: a child with its parent's tag
 * would have the parent's key as its secret.
 */
import { ROOT, type Forest } from './forest.ts'
import type { Poset } from './poset.ts'
import type { Prf } from './prf.ts'

/** A label's secret follows from its parent's secret and its own tag: s(z) = F(s(parent z), ℓ(z)). */
export function childSecret(prf: Prf, parentSecret: Uint8Array, childTag: Uint8Array): Uint8Array {
  return prf(parentSecret, childTag)
}

/** A label's key follows from its own secret and tag: κ(z) = F(s(z), ℓ(z)). */
export function labelKey(prf: Prf, secret: Uint8Array, tag: Uint8Array): Uint8Array {
  return prf(secret, tag)
}

/** Every label's secret and key. `rootSecret` is asked once for each root of the forest. */
export function setUp(
  prf: Prf,
  poset: Poset,
  forest: Forest,
  tags: readonly Uint8Array[],
  rootSecret: (z: number) => Uint8Array,
): { secrets: Uint8Array[]; keys: Uint8Array[] } {
  const secrets = Array.from<Uint8Array>({ length: poset.size })
  for (const z of poset.order) {
    const parent = forest[z]!
    secrets[z] = parent === ROOT ? rootSecret(z) : childSecret(prf, secrets[parent]!, tags[z]!)
  }
  return { secrets, keys: secrets.map((secret, z) => labelKey(prf, secret, tags[z]!)) }
}

/**
 * The key of label y from a user's secrets by anchor (the paper's σ), or undefined if they do not reach it.
 * It needs no test of the order: y has an anchor above it in the forest exactly when the user may read y.
 */
export function derive(
  prf: Prf,
  forest: Forest,
  tags: readonly Uint8Array[],
  sigma: ReadonlyMap<number, Uint8Array>,
  y: number,
): Uint8Array | undefined {
  const path: number[] = []
  let z = y
  for (; z !== ROOT && !sigma.has(z); z = forest[z]!) path.push(z)
  const anchorSecret = sigma.get(z)
  if (!anchorSecret) return undefined
  const secret = path.reduceRight((above, next) => childSecret(prf, above, tags[next]!), anchorSecret)
  return labelKey(prf, secret, tags[y]!)
}
