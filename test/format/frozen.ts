/** The frozen fixtures of each format. Opening a keyring writes to it, so tests work on a copy. */
import { createHash } from 'node:crypto'
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const FORMATS = [1, 2]

export const fixturesOf = (format: number) => join(import.meta.dirname, '..', 'fixtures', `format-${format}`)

export const readVectors = () =>
  FORMATS.flatMap((format) =>
    JSON.parse(readFileSync(join(fixturesOf(format), 'vectors.json'), 'utf8')).map((vector) => ({
      ...vector,
      format,
    })),
  )

export const digest = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest('hex')

/** Copies the fixtures into `dir`, and returns their secrets and what they hold. */
export function thaw(dir: string, format = 1) {
  cpSync(fixturesOf(format), dir, { recursive: true })
  return JSON.parse(readFileSync(join(dir, 'contents.json'), 'utf8'))
}

/** One hash for files given by path, as docs/format.md defines it. */
export function digestOfFiles(files: Record<string, Uint8Array>) {
  const lines = Object.keys(files)
    .sort()
    .map((path) => `${digest(files[path])}  ${path}\n`)
  return digest(lines.join(''))
}
