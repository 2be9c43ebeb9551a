import { resolve } from 'node:path'
import type { Grant } from '../../shared/ipc/method.ts'
import { REPLY_EXTENSION } from '../../shared/page.ts'
import type { Grants } from './grants.ts'

export function isReply(path: string): boolean {
  return path.toLowerCase().endsWith(REPLY_EXTENSION)
}

export function isArrival(path: string): boolean {
  return isReply(path) || path.toLowerCase().endsWith('.kgbundle')
}

export function arrivalsInArguments(argv: string[], cwd: string): string[] {
  return argv.filter((arg) => !arg.startsWith('-') && isArrival(arg)).map((arg) => resolve(cwd, arg))
}

/** Bundles and replies that the system handed to the app. They wait here, through any lock, for the page. */
export class Arrivals {
  readonly #grants: Grants
  readonly #changed: () => void
  pending: Grant[] = []

  constructor(grants: Grants, changed: () => void) {
    this.#grants = grants
    this.#changed = changed
  }

  add(paths: string[]): void {
    for (const path of paths) {
      if (!this.pending.some((grant) => grant.location === path))
        this.pending.push(this.#grants.issue(path, 'file'))
    }
    this.#changed()
  }

  dismiss(token: string): void {
    this.pending = this.pending.filter((grant) => grant.token !== token)
    this.#changed()
  }
}
