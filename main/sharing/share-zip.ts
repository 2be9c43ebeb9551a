/** A share as one file, for mail or a transfer link. It is not remembered, since it cannot be updated where it goes. */
import { basename, dirname, resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { PAGE_NAME } from '../../shared/page.ts'
import type { ShareOptions, ShareResult } from '../../shared/vault.ts'
import { objectFile, README, rootFiles } from '../format/layout.ts'
import { readmeText } from '../format/marker.ts'
import { MAX_OBJECTS, type Root } from '../format/root.ts'
import { attempt, ioError } from '../io/errors.ts'
import { makeFolder, readAt, removeTemporaryFiles, replaceFile, withFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { refuseInsideVault } from '../io/places.ts'
import { filesInZip, writeZip, type ZipEntry } from '../io/zip.ts'
import type { Draft } from '../write/draft.ts'
import { bundleText, type Export, exportedBundles } from './export.ts'
import { loadPage } from './page.ts'
import { commitShare, keepSharedSecrets, labelsFor, partialRoot, sharers } from './partial.ts'
import { cleanNote, readmeBytes } from './readme.ts'

const OWN_NAME =
  /^(Open files\.html|[^/]+\.kgbundle|(vault\/)?README\.txt|vault\/(roots|objects)\/.*[0-9a-f]{64}(\.[ab])?)$/

/** It may replace an earlier share to which nothing was added, such as a reply. */
async function requireReplaceable(file: string): Promise<void> {
  const stat = attempt(`write ${file}`, () => fs.statSync(file, { throwIfNoEntry: false }))
  if (!stat || (stat.isFile() && stat.size === 0)) return
  async function read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length)
    return bytes.subarray(
      0,
      withFile(file, 'r', (fd) => readAt(fd, bytes, offset)),
    )
  }
  const paths = (
    await filesInZip({ size: stat.isFile() ? stat.size : 0, read }, 2 * MAX_OBJECTS).catch(() => undefined)
  )?.map(({ path }) => path)
  if (!paths?.includes(`vault/${README}`) || !paths.every((path) => OWN_NAME.test(path)))
    throw new KeygroveError(
      'exists',
      `${file} already exists, and holds more than a share; choose another name.`,
    )
}

async function* entriesOf(
  draft: Draft,
  root: Root,
  exports: Export[],
  note: string,
): AsyncGenerator<ZipEntry> {
  const { copy, work } = draft
  const mtimeMs = Date.now()
  const entry = (path: string, bytes: Uint8Array): ZipEntry => ({
    path,
    mtimeMs,
    contents: { size: bytes.length, pieces: [bytes] },
  })
  const page = loadPage(copy.home.settings.page)
  if (page) yield entry(PAGE_NAME, page)
  yield entry(README, readmeBytes(note))
  for (const { user, file } of exports)
    yield entry(basename(file), Buffer.from(await bundleText(draft, user)))
  yield entry(`vault/${README}`, Buffer.from(readmeText(root)))
  for (const file of rootFiles(root)) yield entry(`vault/${file}`, root.bytes)
  const count = work.phase(
    'copy',
    'bytes',
    sum(root.objects.values(), (size) => size),
  )
  for (const [id, size] of root.objects) {
    work.stopIfCancelled()
    yield entry(`vault/${objectFile(id)}`, await work.run('readObject', { vault: copy.path, id }))
    count(size)
  }
}

export async function shareZip(
  draft: Draft,
  names: string[],
  typed: string,
  options: ShareOptions,
): Promise<ShareResult> {
  const file = resolve(typed)
  const exports = sharers(draft, names, dirname(file))
  const note = cleanNote(options.note ?? '')
  refuseInsideVault(file, draft.copy.path)
  await requireReplaceable(file)
  const { objects } = partialRoot(draft, draft.base!.root, exports)
  const overview = {
    written: objects.size,
    removed: 0,
    bytes: sum(objects.values(), (size) => size),
    cleared: false,
    warnings: [],
    note,
    labels: labelsFor(draft, exports),
    leaving: { files: [], users: [] },
  }
  if (options.dryRun) return { ...overview, bundles: [] }
  try {
    makeFolder(dirname(file))
    removeTemporaryFiles(dirname(file))
    const root = await commitShare(draft, exports)
    keepSharedSecrets(draft, exports)
    await replaceFile(file, (append) =>
      writeZip(new WritableStream({ write: append }), entriesOf(draft, root, exports, note)),
    )
  } catch (error) {
    throw ioError(error, `write ${file}`)
  }
  return { ...overview, bundles: exportedBundles(draft, exports).map((bundle) => ({ ...bundle, file })) }
}
