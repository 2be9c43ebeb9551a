/** Speed and time left, over the last few seconds of a task. */

export interface Sample {
  /** Milliseconds. */
  at: number
  done: number
}

const WINDOW_MS = 5000
const SHORTEST_MS = 500

/** Keeps one sample from before the window, so that slow work still has a speed. */
export function addSample(samples: Sample[], next: Sample): Sample[] {
  if (next.done < (samples.at(-1)?.done ?? 0)) return [next]
  const older = samples.findLastIndex(({ at }) => next.at - at > WINDOW_MS)
  return [...samples.slice(Math.max(older, 0)), next]
}

export function paceOf(
  samples: Sample[],
  total: number,
): { perSecond: number; secondsLeft: number | null } | null {
  const [first, last] = [samples[0], samples.at(-1)]
  if (!first || !last || last.at - first.at < SHORTEST_MS || last.done === first.done) return null
  const perSecond = ((last.done - first.done) * 1000) / (last.at - first.at)
  return { perSecond, secondsLeft: total > last.done ? (total - last.done) / perSecond : null }
}
