/** The walk of an add's sources. It needs no key, so it can run on the cores that unlocking leaves idle. */
import type { AddOptions } from '../../shared/files.ts'
import { sum } from '../../shared/lists.ts'
import { cleanPath } from '../../shared/paths.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import type { Scan } from '../plaintext/scan.ts'
import type { Pool } from '../work/pool.ts'
import { Work } from '../work/work.ts'
import { readingsOf, scanSources, type SourceRoot, sourceRoots } from './sources.ts'

/** A walk of the sources of an `add` that is still to come. */
export interface Survey {
  stop(): Promise<void>
}

export interface Walk {
  to: string
  exclude: string[]
  roots: SourceRoot[]
  scan: Scan
  /** The patterns, as typed, that matched nothing. */
  idle: string[]
}

export type WalkOptions = Pick<AddOptions, 'to' | 'exclude' | 'noClutter'>

export interface WalkRequest {
  sources: string[]
  options: WalkOptions
  ownFolders: string[]
}

export async function walk(work: Work, { sources, options, ownFolders }: WalkRequest): Promise<Walk> {
  const to = cleanPath(options.to ?? '')
  const roots = sourceRoots(sources, to, ownFolders)
  const readings = new Map(
    options.exclude
      ?.filter((pattern) => pattern !== '')
      .map((pattern) => [pattern, readingsOf(pattern, roots)]),
  )
  const exclude = [...readings.values()].flat()
  const scan = await scanSources(work, roots, { exclude, to, ownFolders, noClutter: !!options.noClutter })
  const isMatched = (pattern: string): boolean => scan.matched.includes(pattern)
  const idle = [...readings].filter(([, each]) => !each.some(isMatched))
  // A path is remembered in the readings that matched. A wildcard may match more later.
  const kept = [...readings].flatMap(([typed, each]) =>
    each.some(isMatched) && !hasWildcard(typed) ? each.filter(isMatched) : each,
  )
  return { to, exclude: kept, roots, scan, idle: idle.map(([pattern]) => pattern) }
}

export const hasWildcard = (pattern: string): boolean => /[*?]/.test(pattern)

export function idlePattern(pattern: string): string {
  return `The pattern "${pattern}" matches nothing, so it leaves nothing out.`
}

function keyOf({ sources, options, ownFolders }: WalkRequest): string {
  return JSON.stringify([sources, options.to, options.exclude, !!options.noClutter, ownFolders])
}

export class EarlyWalk implements Survey {
  readonly #key: string
  readonly #startedAt = Date.now()
  readonly #stopping = new AbortController()
  #walking: Promise<Walk> | undefined
  #onProgress: ((found: number) => void) | undefined

  constructor(pool: Pool, request: WalkRequest) {
    this.#key = keyOf(request)
    const onProgress = ({ done }: { done: number }): void => this.#onProgress?.(done)
    this.#walking = walk(new Work(pool, { onProgress }, this.#stopping.signal), request)
    this.#walking.then(
      ({ scan }) => sum(scan.files, ({ size }) => size) > MAX_PLAINTEXT && pool.warm(),
      () => undefined,
    )
  }

  async stop(): Promise<void> {
    this.#stopping.abort()
    await this.#walking?.catch(() => undefined)
    this.#walking = undefined
  }

  /**
   * The walk, once, if it is the one asked for and began after the vault's last commit. An earlier one
   * might miss files that the commit added, and pruning would take those for gone.
   */
  async take(work: Work, request: WalkRequest, committedAt: string): Promise<Walk | undefined> {
    const count = work.phase('scan', 'items', 0)
    let counted = 0
    this.#onProgress = (found) => {
      count(found - counted)
      counted = found
      work.stopIfCancelled()
    }
    try {
      const fits = keyOf(request) === this.#key && Date.parse(committedAt) < this.#startedAt
      return fits ? await this.#walking : undefined
    } finally {
      await this.stop()
    }
  }
}
