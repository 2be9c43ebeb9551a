/**
 * The decrypted copies that other apps are given. Each has a folder of its own, and whatever is saved there is
 * sealed into the profile before the folder is wiped. The empty folder stays, so that a later save succeeds.
 */
import { createHash } from 'node:crypto'
import { basename, join } from 'node:path'
import type { Keeper, Task, Vault } from '../../../main/engine/api.ts'
import { fs, ioError, isClutter, isWorthless, rename } from '../../../main/engine/system.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { filesIn, Ledger, look, type Seen } from './ledger.ts'
import { diskName, refuseRunnable } from './refuse.ts'

/** Ends the name of a folder once its copy is whole. Any other folder holds nothing that was saved. */
const LIVE = '-live'
const EMPTY_FOLDER_MS = 30 * 24 * 60 * 60 * 1000

const remove = (path: string): Promise<void> =>
  fs.promises.rm(path, { recursive: true, force: true, maxRetries: 3 })
const pathOf = ({ folder, name }: Seen): string => join(folder, name)

export class OpenedFiles {
  readonly #temp: string
  /** The same at every start, and different for each profile, which may be running at the same time. */
  readonly #prefix: string
  readonly #ledger: Ledger
  readonly #writing = new Map<AbortController, Promise<unknown>>()
  /** The names of files saved beside a copy, by folder and stamp, so that a renamed one is not kept twice. */
  readonly #keptBeside = new Map<string, string>()
  #live = new Set<string>()
  #lastSeen: Seen[] = []

  constructor(temp: string, userData: string) {
    this.#temp = temp
    this.#prefix = `keygrove-opened-${createHash('sha256').update(userData).digest('hex').slice(0, 16)}-`
    this.#ledger = new Ledger(join(userData, 'opened.json'))
  }

  /** Returns the path of a copy in a folder that only this user can enter. A file that is open already keeps its copy. */
  async write(vault: Vault, path: string, task: Task, editable = false): Promise<string> {
    const wiped = new AbortController()
    const writing = this.#write(vault, path, task, editable, wiped.signal)
    this.#writing.set(wiped, writing)
    try {
      return await writing
    } finally {
      this.#writing.delete(wiped)
    }
  }

  /**
   * Seals what was saved, and returns whether there was any. A file counts once two looks find it the same.
   * The `last` look before a wipe does not wait, and takes half-saved files too.
   */
  async collect(keeper: Keeper, last = false): Promise<boolean> {
    const [before, seen] = [this.#lastSeen, [...this.#live].flatMap((folder) => filesIn(folder))]
    this.#lastSeen = seen
    const isSettled = (file: Seen): boolean =>
      before.some((old) => pathOf(old) === pathOf(file) && old.stamp === file.stamp)
    let isAny = false
    for (const file of seen.filter((each) => !this.#isDisposable(each))) {
      if (!last && (!isSettled(file) || isClutter(basename(file.name)))) continue
      const kind = await keeper.keep(file.folder, file.name)
      if (!kind) continue
      // A save during the sealing has another stamp, and is found by the next look.
      this.#ledger.markSafe(file, kind === 'edit')
      const renamed = this.#keptBeside.get(file.folder + file.stamp)
      if (renamed !== undefined && !look(file.folder, renamed)) await keeper.dropBeside(file.folder, renamed)
      if (kind === 'beside') this.#keptBeside.set(file.folder + file.stamp, file.name)
      isAny = true
    }
    return isAny
  }

  /** Has the keyring forget the folders that are gone. */
  forgetGone(keeper: Keeper): void {
    for (const folder of keeper.knownFolders())
      if (!fs.existsSync(folder) && this.#writing.size === 0) keeper.forgetFolder(folder)
  }

  /** Deletes every copy of this profile that holds nothing new. Returns the folders in which something is left. */
  async wipe(): Promise<string[]> {
    for (const wiped of this.#writing.keys()) wiped.abort()
    await Promise.allSettled(this.#writing.values())
    this.#lastSeen = []
    this.#keptBeside.clear()
    const names = (await fs.promises.readdir(this.#temp)).filter((name) => name.startsWith(this.#prefix))
    const folders = names.map((name) => join(this.#temp, name))
    await Promise.allSettled(folders.map((folder) => this.#wipeFolder(folder)))
    const left = folders.filter((folder) => fs.existsSync(folder))
    this.#live = new Set(left.filter((folder) => folder.endsWith(LIVE)))
    const occupied = left.filter((folder) => filesIn(folder).length > 0)
    this.#ledger.keepOnly(occupied)
    return occupied
  }

  /** For the moment that Windows allows before it ends the process. A save that is not sealed yet stays. */
  wipeAtOnce(): void {
    for (const folder of this.#live) this.#deleteDisposable(folder)
  }

  #deleteDisposable(folder: string): void {
    for (const { name } of filesIn(folder)) {
      const file = look(folder, name)
      try {
        if (file && this.#isDisposable(file)) fs.rmSync(pathOf(file), { force: true })
      } catch {
        // Another app holds it, and `wipe` reports the folder.
      }
    }
  }

  #isDisposable(file: Seen): boolean {
    const name = basename(file.name)
    return isWorthless(name) || (file.size === 0 && isClutter(name)) || this.#ledger.isSafe(file)
  }

  async #wipeFolder(folder: string): Promise<void> {
    const isAbandoned = (): boolean =>
      filesIn(folder).length === 0 && Date.now() - fs.statSync(folder).mtimeMs > EMPTY_FOLDER_MS
    if (!folder.endsWith(LIVE) || isAbandoned()) return remove(folder)
    this.#deleteDisposable(folder)
    for (const item of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, item.name)
      if (item.isDirectory() && filesIn(path).length === 0) await remove(path)
    }
  }

  async #write(
    vault: Vault,
    path: string,
    task: Task,
    editable: boolean,
    wiped: AbortSignal,
  ): Promise<string> {
    await refuseRunnable(vault, path)
    const earlier = await vault.findOpened(path)
    if (earlier && look(earlier.folder, earlier.name)) return join(earlier.folder, earlier.name)
    const { size } = await vault.stat(path)
    async function* pieces(): AsyncGenerator<Uint8Array> {
      let done = 0
      for await (const piece of vault.read(path)) {
        if (wiped.aborted || task.signal?.aborted) break
        yield piece
        task.onProgress?.({ phase: 'extract', unit: 'bytes', done: (done += piece.length), total: size })
      }
      if (wiped.aborted || task.signal?.aborted)
        throw new KeygroveError('cancelled', 'The file was not opened.')
    }
    let unfinished: string | undefined
    try {
      unfinished = await fs.promises.mkdtemp(join(this.#temp, this.#prefix))
      const [folder, name] = [unfinished + LIVE, diskName(path)]
      await vault.noteOpened(path, { folder, name })
      await fs.promises.writeFile(join(unfinished, name), pieces(), {
        flag: 'wx',
        mode: editable ? 0o600 : 0o400,
      })
      // A save in the same tick of the file system's clock must still change the stamp.
      const earlierTime = new Date(Date.now() - 5000)
      await fs.promises.utimes(join(unfinished, name), earlierTime, earlierTime)
      this.#ledger.markSafe({ ...look(unfinished, name)!, folder }, true)
      rename(unfinished, folder)
      this.#live.add(folder)
      return join(folder, name)
    } catch (error) {
      if (unfinished) await remove(unfinished)
      throw ioError(error, `write a temporary copy to ${this.#temp}`)
    }
  }
}
