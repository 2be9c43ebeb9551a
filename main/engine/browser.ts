/** The engine as the reader's page runs it: the read path over files that the browser was given, with keys in memory. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { ExtractResult } from '../../shared/files.ts'
import { nameOf } from '../../shared/paths.ts'
import { streamOf } from '../../shared/streams.ts'
import type { ImportedBundle } from '../../shared/vault.ts'
import { FolderInPage } from '../browser/folder.ts'
import { workersInPage } from '../browser/jobs.ts'
import { parsersInPage } from '../browser/parser-thread.ts'
import { type Picked, shelve } from '../browser/picked.ts'
import { saveFile, saveZip, watched } from '../browser/save.ts'
import { MAX_BUNDLE_BYTES, parseBundle } from '../format/bundle.ts'
import { DEFAULT_COST } from '../format/kdf.ts'
import type { OutgoingFile } from '../format/reply.ts'
import { decodeText } from '../input/text.ts'
import type { Ranges } from '../io/zip.ts'
import { MemoryKeys } from '../keyring/memory.ts'
import { importBundle, replyOf } from '../read/bundles.ts'
import { findCopy } from '../read/find-copy.ts'
import { Home } from '../read/home.ts'
import type { Readable, Task } from './api.ts'
import { openReadable } from './readable.ts'

export type { Picked }
export { safeName, STRICTEST_RULES } from '../plaintext/names.ts'

type Sink = WritableStream<Uint8Array>

/** Closing it drops the keys. */
export interface PageVault extends Readable {
  saveFile(path: string, sink: Sink, task?: Task): Promise<ExtractResult>
  /** As `Vault.extract`. */
  saveZip(paths: string[], base: string, sink: Sink, task?: Task): Promise<ExtractResult>
  /** `sinkFor` is told the reply's size. */
  reply(files: Picked[], sinkFor: (size: number) => Promise<Sink>, task?: Task): Promise<void>
}

/** What the chosen files turned out to hold, by path. */
export interface Delivery {
  vaults: string[]
  bundles: string[]
  /** With no bundle named, the words are tried on each. */
  open(words: string, bundle?: string): Promise<PageVault>
}

const SETTINGS = {
  profile: '',
  kdf: DEFAULT_COST,
  guardsCopies: false,
  realPath: (path: string): string => path,
}

function outgoing({ path, file }: Picked): OutgoingFile {
  async function* read(): AsyncGenerator<Uint8Array> {
    const reader = file.stream().getReader()
    const unreadable = (): never => {
      throw new KeygroveError(
        'changed',
        `"${path}" was changed or moved after it was chosen; choose it again.`,
      )
    }
    for (let next; !(next = await reader.read().catch(unreadable)).done;) yield next.value
  }
  return {
    path: path.toWellFormed(),
    size: file.size,
    mtimeMs: file instanceof File ? file.lastModified : Date.now(),
    read,
  }
}

/** The result of the first that succeeds. If none does, the error that says most: a mere mismatch says least. */
async function firstOf<T, R>(
  items: T[],
  attempt: (item: T) => Promise<R>,
  isMismatch: (error: unknown) => boolean,
): Promise<R> {
  const errors: unknown[] = []
  for (const item of items) {
    try {
      return await attempt(item)
    } catch (error) {
      errors.push(error)
    }
  }
  throw errors.find((error) => !isMismatch(error)) ?? errors[0]
}

async function openBundleAt(home: Home, path: string, file: Ranges, words: string): Promise<ImportedBundle> {
  if (file.size > MAX_BUNDLE_BYTES)
    throw new KeygroveError(
      'over-limit',
      `${nameOf(path)} is larger than any bundle; check that it is the right file.`,
    )
  const sealed = parseBundle(decodeText(await file.read(0, file.size), `bundle ${nameOf(path)}`))
  return home.call(undefined, (work) => importBundle(home, work, sealed, words))
}

/** `startWorker` starts one that runs `main/browser/parser.ts`. */
export async function receive(picked: readonly Picked[], startWorker: () => Worker): Promise<Delivery> {
  const shelf = await shelve(picked)
  const folders = new Map([...shelf.vaults].map(([path, files]) => [path, new FolderInPage(path, files)]))
  const scans = await Promise.all(
    [...folders].map(async ([path, folder]) => ({ path, scan: await folder.scanRoots() })),
  )
  const generationOf = ({ scan }: (typeof scans)[number]): number =>
    Math.max(0, ...scan.roots.map((root) => root.generation))
  const vaults = scans
    .filter(({ scan }) => scan.files.length > 0 || scan.claimedId)
    .sort((a, b) => generationOf(b) - generationOf(a))
    .map(({ path }) => path)
  const bundles = [...shelf.bundles.keys()].sort()

  async function open(words: string, named?: string): Promise<PageVault> {
    if (vaults.length === 0 || bundles.length === 0)
      throw new KeygroveError('not-found', `These files hold no ${vaults.length === 0 ? 'vault' : 'bundle'}.`)
    const home = new Home(new MemoryKeys(), workersInPage(folders), {
      ...SETTINGS,
      parserThreads: parsersInPage(startWorker),
    })
    const { vaultId } = await firstOf(
      named === undefined ? bundles : [named],
      (path) => openBundleAt(home, path, shelf.bundles.get(path)!, words),
      // Somebody else's bundle may be damaged, and that does not make the words right.
      (error) => !hasCode(error, 'wrong-passphrase'),
    )
    const copy = await home.call(undefined, async (work) => {
      const found = await firstOf(
        vaults,
        (path) => findCopy(home, work, path),
        (error) => hasCode(error, 'no-access'),
      )
      await found.reload(work)
      return found
    })
    return {
      ...openReadable(copy, () => void home.lock()).readable,
      saveFile: (path, sink, task) => home.call(task, (work) => saveFile(copy, work, path, sink)),
      saveZip: (paths, base, sink, task) => home.call(task, (work) => saveZip(copy, work, paths, base, sink)),
      reply: (files, sinkFor, task) =>
        home.call(task, async (work) => {
          const { size, pieces } = replyOf(home, vaultId, files.map(outgoing))
          await streamOf(watched(work, pieces, work.phase('encrypt', 'bytes', size))).pipeTo(
            await sinkFor(size),
          )
        }),
    }
  }
  return { vaults, bundles, open }
}
