/** Shows a vault's files to the page. Plaintext goes from the engine to the window, in memory only. */
import { randomUUID } from 'node:crypto'
import type { Vault } from '../../../main/engine/api.ts'
import type { FileOrVersion } from '../../../shared/files.ts'
import type { Preview } from '../../../shared/ipc/files.ts'
import { APP_ORIGIN, PREVIEW_SCHEME } from '../csp.ts'
import { mediaTypeOf } from './media-types.ts'
import { parseRange } from './range.ts'
import { asText, readStart } from './text.ts'

export const TEXT_BYTES = 256 * 1024
const MOST_KEPT = 16

const HEADERS = {
  'accept-ranges': 'bytes',
  'access-control-allow-origin': APP_ORIGIN,
  'cache-control': 'no-store',
  'content-security-policy': "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
  'x-content-type-options': 'nosniff',
}

/** Decrypts only as fast as the window reads, and stops when it cancels. */
function streamOf(pieces: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = pieces[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next()
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel: async () => void (await iterator.return?.()),
  })
}

export class Previews {
  readonly #byUrl = new Map<string, { vault: Vault; file: FileOrVersion; type: string }>()

  /** Anything that is not of a listed media type is plain text or nothing, HTML included. */
  async open(vault: Vault, file: FileOrVersion): Promise<Preview> {
    const { path, size } = await vault.describe(file)
    const media = size > 0 && mediaTypeOf(path)
    // For media too: a player cannot say that a pack is damaged or missing, and this can.
    const start = await readStart(vault, file, TEXT_BYTES)
    if (!media) {
      const truncated = size > TEXT_BYTES
      const text = asText(start, truncated)
      return text === null ? { kind: 'none' } : { kind: 'text', text, truncated }
    }
    const url = `${PREVIEW_SCHEME}://file/${randomUUID()}`
    this.#byUrl.set(url, { vault, file, type: media.type })
    for (const old of [...this.#byUrl.keys()].slice(0, -MOST_KEPT)) this.#byUrl.delete(old)
    return { kind: media.kind, url, size }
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
