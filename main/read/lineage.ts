/** How roots relate: which is newest, and which descends from which. */
import type { LogEntry, OwnerState } from '../format/owner-state.ts'
import { MAX_ANCESTORS, type Root, type RootRef, stateOf } from '../format/root.ts'

/**
 * A test of whether `root` is a given root or descends from it. The owner's log reaches back to the
 * start. A reader sees the last few hundred commits, and takes anything earlier on trust. Those include
 * a root that a restore abandoned. The log does not, since its files were never taken over.
 */
export function lineageOf(root: Root, log?: readonly LogEntry[]): (ref: RootRef) => boolean {
  const earlier = log?.flatMap((entry) => entry.parents) ?? root.ancestors
  const known = new Set([root, ...earlier].map((ref) => ref.hash))
  const horizon = !log && root.ancestors.length === MAX_ANCESTORS ? root.ancestors.at(-1)!.generation : 0
  return (ref) => known.has(ref.hash) || ref.generation < horizon
}

/** A vault's roots, the one to open first. Partial ones count only where there is no full one. */
export function rankRoots(roots: readonly Root[], vaultId: string, pin?: RootRef): Root[] {
  const ours = roots.filter((root) => root.vaultId === vaultId)
  const candidates = ours.some((root) => !root.partial) ? ours.filter((root) => !root.partial) : ours
  const followsPin = (root: Root): number => Number(pin !== undefined && lineageOf(root)(pin))
  return candidates.sort(
    (a, b) => followsPin(b) - followsPin(a) || b.generation - a.generation || (a.hash < b.hash ? -1 : 1),
  )
}

export interface Standing {
  /** The keyring has seen a later generation. */
  older: boolean
  forked: boolean
  /** A successor is present, but too little of it has arrived to open it. */
  overtaken: boolean
}

export function standingOf(
  root: Root,
  ranked: readonly Root[],
  pin?: RootRef,
  owner?: Pick<OwnerState, 'log' | 'setAside'>,
): Standing {
  const descendsFrom = lineageOf(root, owner?.log)
  const state = stateOf(root)
  const others = ranked.filter(
    (other) => !descendsFrom(stateOf(other)) && !owner?.setAside.includes(other.hash),
  )
  const successors = others.filter((other) => lineageOf(other)(state))
  const older = pin !== undefined && pin.generation > state.generation
  const wasAbandoned = root.ancestors.some((ref) => ref.hash === pin?.hash)
  const leftPin = pin !== undefined && !older && !descendsFrom(pin) && !wasAbandoned
  return { older, forked: leftPin || others.length > successors.length, overtaken: successors.length > 0 }
}
