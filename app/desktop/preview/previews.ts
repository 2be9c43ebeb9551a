/** Shows a vault's files to the page. Plaintext goes from the engine to the window, in memory only. */
import { randomUUID } from 'node:crypto'
import type { Task, Vault } from '../../../main/engine/api.ts'
import type { Viewable } from '../../../shared/files.ts'
import type { Preview } from '../../../shared/ipc/files.ts'
import { streamOf } from '../../../shared/streams.ts'
import { APP_ORIGIN, PREVIEW_SCHEME } from '../csp.ts'
import { parseRange } from './range.ts'

const MOST_KEPT = 16

const HEADERS = {
  'accept-ranges': 'bytes',
  'access-control-allow-origin': APP_ORIGIN,
  'cache-control': 'no-store',
  'content-security-policy': "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
  'x-content-type-options': 'nosniff',
}

export class Previews {
  readonly #byUrl = new Map<string, { vault: Vault; file: Viewable; type: string }>()

  async open(vault: Vault, file: Viewable, task?: Task): Promise<Preview> {
    const media = await vault.preview(file, task)
    if (!('type' in media)) return media
    if (media.kind === 'pdf') return { kind: 'pdf', size: media.size }
    const url = `${PREVIEW_SCHEME}://file/${randomUUID()}`
    this.#byUrl.set(url, { vault, file, type: media.type })
    for (const old of [...this.#byUrl.keys()].slice(0, -MOST_KEPT)) this.#byUrl.delete(old)
    return { kind: media.kind, url }
  }

  async respond(request: Request): Promise<Response> {
    const shown = this.#byUrl.get(request.url)
    const file = await shown?.vault.describe(shown.file).catch(() => undefined)
    if (!shown || !file) return new Response('', { status: 404, headers: HEADERS })

    const range = parseRange(request.headers.get('range'), file.size)
    if (range === 'unsatisfiable') {
      return new Response('', {
        status: 416,
        headers: { ...HEADERS, 'content-range': `bytes */${file.size}` },
      })
    }
    const { offset, length } = range === 'whole' ? { offset: 0, length: file.size } : range
    return new Response(streamOf(shown.vault.read(shown.file, { offset, length })), {
      status: range === 'whole' ? 200 : 206,
      headers: {
        ...HEADERS,
        'content-type': shown.type,
        'content-length': String(length),
        ...(range !== 'whole' && { 'content-range': `bytes ${offset}-${offset + length - 1}/${file.size}` }),
      },
    })
  }

  clear(): void {
    this.#byUrl.clear()
  }
}
