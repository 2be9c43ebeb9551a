/** The reader's page: one file, the same for every share of a release. */
import { dirname, join, resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { PAGE_MARK, PAGE_NAME } from '../../shared/page.ts'
import { sha256, toHex } from '../format/bytes.ts'
import { attempt, ioError } from '../io/errors.ts'
import { makeFolder, readSmallFile, replaceFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'

const MAX_PAGE_BYTES = 32 * 1024 * 1024

/** Only an engine that runs from source has no page. */
export type PageSource = (() => Uint8Array) | undefined

export function loadPage(source: PageSource): Uint8Array | undefined {
  return source && attempt("read the reader's page, which is installed with Keygrove", source)
}

function requirePage(source: PageSource): Uint8Array {
  const page = loadPage(source)
  if (!page)
    throw new KeygroveError('not-found', "This Keygrove was built without the reader's page; build it again.")
  return page
}

export function pageDigest(source: PageSource): string {
  return toHex(sha256(requirePage(source)))
}

export function pageAt(path: string): Buffer | undefined {
  return attempt(`read ${path}`, () => readSmallFile(path, MAX_PAGE_BYTES))
}

/** It may replace a page, and nothing else. If `typed` is a folder, the page goes into it. */
export async function savePage(source: PageSource, typed: string): Promise<{ file: string; sha256: string }> {
  const page = requirePage(source)
  try {
    const isFolder = /[/\\]$/.test(typed) || fs.statSync(typed, { throwIfNoEntry: false })?.isDirectory()
    const file = isFolder ? join(resolve(typed), PAGE_NAME) : resolve(typed)
    const found = pageAt(file)
    if (fs.existsSync(file) && found?.length !== 0 && !found?.includes(PAGE_MARK))
      throw new KeygroveError(
        'exists',
        `${file} already exists and is not the reader's page; choose another name.`,
      )
    makeFolder(dirname(file))
    await replaceFile(file, page)
    return { file, sha256: toHex(sha256(page)) }
  } catch (error) {
    throw ioError(error, `write ${typed}`)
  }
}
