import { distance } from 'fastest-levenshtein'
import { nameKey } from '../../shared/policy.ts'
import { quoted } from './text.ts'

function plain(name: string): string {
  return nameKey(name).normalize('NFKD').replace(/\p{M}/gu, '')
}

/** Edits that turn one into the other. Swapped neighbours are the commonest slip, and count as one. */
function slips(a: string, b: string): number {
  const edits = distance(a, b)
  if (edits !== 2 || a.length !== b.length) return edits
  let at = 0
  while (a[at] === b[at]) at++
  return a[at] === b[at + 1] && a[at + 1] === b[at] ? 1 : 2
}

/** The candidate that `name` is plausibly a misspelling or the beginning of. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = plain(name)
  let best: string | undefined
  let fewest = Infinity
  for (const candidate of candidates) {
    const other = plain(candidate)
    const allowed = Math.min(4, Math.floor(Math.max(wanted.length, other.length) / 3))
    const isStart =
      Math.min(wanted.length, other.length) >= 3 && (other.startsWith(wanted) || wanted.startsWith(other))
    if (!isStart && Math.abs(wanted.length - other.length) > allowed) continue
    const edits = isStart ? Math.abs(wanted.length - other.length) : slips(wanted, other)
    if ((isStart || edits <= allowed) && edits < fewest) {
      best = candidate
      fewest = edits
    }
  }
  return best
}

/** The end of a sentence about an unknown name: the nearest match as a question, or else `advice`. */
export function didYouMean(name: string, candidates: Iterable<string>, advice: string): string {
  const match = nearest(name, candidates)
  return match === undefined ? `${advice}.` : `did you mean ${quoted(match)}?`
}
