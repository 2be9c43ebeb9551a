/** The decrypted copies that other apps are given, which last until the vault is closed. */
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import type { Task, Vault } from '../../../main/engine/api.ts'
import { fs, ioError, safeName, STRICTEST_RULES } from '../../../main/engine/system.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { nameOf } from '../../../shared/paths.ts'
import { readStart } from '../preview/text.ts'
import { runsAs, SNIFFED_BYTES } from './runnable.ts'

const DANGERS = { program: 'is a program, or can start one', page: 'can run scripts in a browser' }

/** Without `foldsCase`, a name's length is counted in bytes, which suits every system. */
const diskName = (path: string): string => safeName(nameOf(path), { ...STRICTEST_RULES, foldsCase: false })

export async function refuseRunnable(vault: Vault, path: string): Promise<void> {
  const start = await readStart(vault, path, SNIFFED_BYTES)
  const danger = runsAs(nameOf(path), start) ?? runsAs(diskName(path), start)
  if (!danger) return
  throw new KeygroveError(
    'bad-input',
    `“${nameOf(path)}” ${DANGERS[danger]}, so Keygrove will not open it. If you trust it, extract it.`,
  )
}

const remove = (folder: string): Promise<void> =>
  fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 })

export class OpenedFiles {
  readonly #temp: string
  /** The same at every start, and different for each profile, which may be running at the same time. */
  readonly #prefix: string
  readonly #writing = new Map<AbortController, Promise<unknown>>()

  constructor(temp: string, profile: string) {
    this.#temp = temp
    this.#prefix = `keygrove-opened-${createHash('sha256').update(profile).digest('hex').slice(0, 16)}-`
  }

  /** Writes a read-only copy into a new folder that only this user can enter, and returns its path. */
  async write(vault: Vault, path: string, task: Task): Promise<string> {
    const wiped = new AbortController()
    const writing = this.#write(vault, path, task, wiped.signal)
    this.#writing.set(wiped, writing)
    try {
      return await writing
    } finally {
      this.#writing.delete(wiped)
    }
  }

  /** Removes every copy of this profile, those of earlier runs and those being written included. */
  async wipe(): Promise<void> {
    for (const wiped of this.#writing.keys()) wiped.abort()
    await Promise.allSettled(this.#writing.values())
    const names = (await fs.promises.readdir(this.#temp)).filter((name) => name.startsWith(this.#prefix))
    const results = await Promise.allSettled(names.map((name) => remove(join(this.#temp, name))))
    // The system's own message would put the file's name in a log.
    if (results.some(({ status }) => status === 'rejected')) {
      throw new KeygroveError(
        'io',
        'Another app still holds a decrypted copy. The next lock or start removes it.',
      )
    }
  }

  async #write(vault: Vault, path: string, task: Task, wiped: AbortSignal): Promise<string> {
    await refuseRunnable(vault, path)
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
    let folder: string | undefined
    try {
      folder = await fs.promises.mkdtemp(join(this.#temp, this.#prefix))
      const file = join(folder, diskName(path))
      await fs.promises.writeFile(file, pieces(), { flag: 'wx', mode: 0o400 })
      return file
    } catch (error) {
      if (folder) await remove(folder)
      throw ioError(error, `write a temporary copy to ${this.#temp}`)
    }
  }
}
