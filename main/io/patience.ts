/** Renaming and deleting files that a virus scanner, an indexer or a sync client holds for a moment. */
import { systemCode } from './errors.ts'
import { fs } from './fs.ts'

const HELD = ['EBUSY', 'EPERM', 'EACCES']
const PAUSES_MS = [10, 20, 40, 80, 150, 200, 500, 1000]
/** A refusal that lasts looks the same, and must not cost every file of a folder its two seconds. */
const MOST_WAITS_IN_VAIN = 3

let waitsInVain = 0

function patiently(action: () => void): void {
  for (let tries = 0; ; tries++) {
    try {
      action()
      waitsInVain = 0
      return
    } catch (error) {
      if (!HELD.includes(systemCode(error)) || waitsInVain >= MOST_WAITS_IN_VAIN) throw error
      if (tries === PAUSES_MS.length) {
        waitsInVain++
        throw error
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES_MS[tries])
    }
  }
}

export function rename(from: string, to: string): void {
  patiently(() => fs.renameSync(from, to))
}

export function unlink(path: string): void {
  patiently(() => fs.unlinkSync(path))
}

export function removeTree(path: string): void {
  patiently(() => fs.rmSync(path, { recursive: true, force: true }))
}
