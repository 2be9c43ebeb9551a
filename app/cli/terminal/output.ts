/** All output passes through here, so no command can forget to escape a name. */
import { KeygroveError } from '../../../shared/errors.ts'
import { printable, printableJson } from './escape.ts'

const ITEMS_AT_ONCE = 1000
const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > ITEMS_AT_ONCE

let written = false
let closed = false
let statusShown = false

function ignore(): void {}

/** A failed write reports through its callback; without a listener the stream would also throw. */
function quiet(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  return stream.off('error', ignore).on('error', ignore)
}

export function hasWritten(): boolean {
  return written
}

/** Resolves to false once the reader has closed the pipe, as `head` does. That is no failure. */
export function write(data: string | Uint8Array): Promise<boolean> {
  if (closed) return Promise.resolve(false)
  showStatus('')
  written = true
  return new Promise((resolve, reject) => {
    quiet(process.stdout).write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error) return resolve(true)
      closed = true
      if (error.code === 'EPIPE' || error.code === 'ECONNRESET') return resolve(false)
      const cause = error.code === 'ENOSPC' ? 'the disk is full' : (error.code ?? error.message)
      reject(new KeygroveError('io', `Could not write the output (${cause}); send it somewhere else.`))
    })
  })
}

function block(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('')
}

export async function print(lines: readonly string[]): Promise<void> {
  await write(block(lines))
}

/** The JSON of a result in pieces, since a list of a million files would take hundreds of megabytes as one text. */
function* jsonPieces(result: object): Generator<string> {
  let before = '{'
  for (const [key, value] of Object.entries(result)) {
    if (value === undefined) continue
    yield `${before}${printableJson(key)}:`
    before = ','
    if (!isLong(value)) yield printableJson(value)
    else {
      for (let at = 0; at < value.length; at += ITEMS_AT_ONCE)
        yield `${at === 0 ? '[' : ','}${printableJson(value.slice(at, at + ITEMS_AT_ONCE)).slice(1, -1)}`
      yield ']'
    }
  }
  yield '}\n'
}

export async function printJson(value: unknown): Promise<void> {
  const { isTTY } = process.stdout
  const inPieces =
    !isTTY && value instanceof Object && !Array.isArray(value) && Object.values(value).some(isLong)
  for (const piece of inPieces ? jsonPieces(value) : [`${printableJson(value, isTTY ? 2 : undefined)}\n`])
    await write(piece)
}

/** Messages go to standard error, so that standard output holds the result alone. */
export function note(lines: string | readonly string[]): void {
  showStatus('')
  quiet(process.stderr).write(block([lines].flat()))
}

/** Replaces the terminal's last line, which the next output erases. */
export function showStatus(line: string): void {
  if (line === '' && !statusShown) return
  statusShown = line !== ''
  quiet(process.stderr).write(`\r${line}\x1b[K`)
}
