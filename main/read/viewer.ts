/** The bytes of whatever can be shown: a file, an earlier version, or an attachment of a mail. */
import { KeygroveError } from '../../shared/errors.ts'
import type { Attachment, Viewable } from '../../shared/files.ts'
import { sized } from '../../shared/wording.ts'
import { MAX_DOCUMENT_BYTES, overLimit, Unreadable } from '../documents/kinds.ts'
import type { Attached } from '../documents/mail.ts'
import type { Answers, ParseRequest } from '../documents/parse.ts'
import type { Parsers } from '../work/parsers.ts'
import type { Reading } from './access.ts'
import { findEntry, joined, readFile } from './contents.ts'
import type { Copy } from './copy.ts'

type Range = { offset?: number; length?: number }

const isAttachment = (file: Viewable): file is Attachment => typeof file === 'object' && 'mail' in file

export function requireWithinLimit(size: number): void {
  if (size > MAX_DOCUMENT_BYTES) throw overLimit(`is larger than the limit of ${sized(MAX_DOCUMENT_BYTES)}`)
}

export function explained(error: unknown): never {
  if (!(error instanceof Unreadable)) throw error
  throw new KeygroveError(
    error.isOverLimit ? 'over-limit' : 'bad-input',
    `The file ${error.message}. Open it in another app.`,
  )
}

export class Viewer {
  readonly #copy: Copy
  readonly #parsers: Parsers
  /** A player or PDF.js asks for many ranges of one attachment. */
  #last: { id: string; attached: Attached } | undefined

  constructor(copy: Copy, parsers: Parsers) {
    this.#copy = copy
    this.#parsers = parsers
  }

  parse<Want extends keyof Answers>(work: Reading, request: ParseRequest<Want>): Promise<Answers[Want]> {
    return work.watching((stopped) => this.#parsers.parse(request, stopped))
  }

  async describe(work: Reading, file: Viewable): Promise<{ path: string; size: number }> {
    if (isAttachment(file)) {
      const { name, bytes } = await this.#attached(work, file)
      return { path: name, size: bytes.length }
    }
    const { path, size } = await findEntry(this.#copy, work, file)
    return { path, size }
  }

  async *read(file: Viewable, range: Range): AsyncGenerator<Uint8Array> {
    if (!isAttachment(file)) return yield* readFile(this.#copy, file, range)
    const { offset = 0, length = Infinity } = range
    const { bytes } = await this.#copy.home.call(undefined, (work) => this.#attached(work, file))
    yield bytes.slice(offset, offset + length)
  }

  forget(): void {
    this.#last = undefined
  }

  async #attached(work: Reading, { mail, attachment }: Attachment): Promise<Attached> {
    const { path, size, contentId } = await findEntry(this.#copy, work, mail)
    const id = JSON.stringify([contentId, size, attachment])
    if (this.#last?.id === id) return this.#last.attached
    try {
      requireWithinLimit(size)
      let attached: Attached | undefined = { name: path, bytes: await joined(readFile(this.#copy, mail, {})) }
      for (const place of attachment) {
        attached = (await this.parse(work, { ...attached, want: 'attachments' }))[place] as
          Attached | undefined
        if (!attached) throw new KeygroveError('not-found', 'The mail has no such attachment; open it again.')
      }
      return (this.#last = { id, attached }).attached
    } catch (error) {
      return explained(error)
    }
  }
}
