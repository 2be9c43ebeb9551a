import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { Grant } from '../../shared/ipc/method.ts'

const WANTED = { file: 'a file', folder: 'a folder', save: 'where to save the file' }

/** The places on disk that the user has pointed at. The page can name no other. */
export class Grants {
  readonly #byToken = new Map<string, Grant>()
  readonly #byPlace = new Map<string, Grant>()

  /** `path` must come from the system, the keyring or the engine, never from the page. */
  issue(path: string, kind: Grant['kind']): Grant {
    const known = this.#byPlace.get(`${kind} ${path}`)
    if (known && this.#byToken.has(known.token)) return known
    const grant = { token: randomUUID(), kind, name: basename(path) || path, location: path }
    this.#byToken.set(grant.token, grant)
    this.#byPlace.set(`${kind} ${path}`, grant)
    return grant
  }

  /** The path behind a token that was granted as one of `kinds`. */
  path(token: string, ...kinds: [Grant['kind'], ...Grant['kind'][]]): string {
    return this.get(token, ...kinds).location
  }

  get(token: string, ...kinds: [Grant['kind'], ...Grant['kind'][]]): Grant {
    const grant = this.#byToken.get(token)
    if (!grant)
      throw new KeygroveError('bad-input', 'That file or folder is no longer selected. Choose it again.')
    if (!kinds.includes(grant.kind)) {
      throw new KeygroveError('bad-input', `“${grant.name}” cannot be used here. Choose ${WANTED[kinds[0]]}.`)
    }
    return grant
  }

  revokeAllBut(kept: Grant[]): void {
    this.#byToken.clear()
    this.#byPlace.clear()
    for (const grant of kept) this.#byToken.set(grant.token, grant)
  }
}
