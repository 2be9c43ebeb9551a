/**
 * Looks at drives that may not answer. A call that hangs holds one of Node's four threads for files,
 * so each drive gets one call at a time.
 */
import { parse } from 'node:path'

const PATIENCE_MS = 1500
/** The folders in which Linux and macOS mount drives, with the drive's own. */
const MOUNT_POINT = /^\/(?:(?:run\/)?media\/[^/]+|home\/[^/]+|Users\/[^/]+|[^/]+)(?:\/[^/]+)?/

interface Drive {
  /** Settles when the last call has answered or been given up. */
  turn: Promise<unknown>
  /** A call was given up, and has still not answered. */
  isStuck: boolean
}

const drives = new Map<string, Drive>()

function driveOf(path: string): Drive {
  const name =
    process.platform === 'win32' ? parse(path).root.toUpperCase() : (MOUNT_POINT.exec(path)?.[0] ?? '/')
  if (!drives.has(name)) drives.set(name, { turn: Promise.resolve(), isStuck: false })
  return drives.get(name)!
}

/** Gives `fallback` if the call fails, takes too long, or would wait behind one that did. */
export function probe<Value, Fallback>(
  path: string,
  call: () => Promise<Value>,
  fallback: Fallback,
): Promise<Value | Fallback> {
  const drive = driveOf(path)
  const answer = drive.turn.then(() =>
    drive.isStuck
      ? fallback
      : new Promise<Value | Fallback>((resolve) => {
          const timer = setTimeout(() => {
            drive.isStuck = true
            resolve(fallback)
          }, PATIENCE_MS)
          const end = (value: Value | Fallback): void => {
            clearTimeout(timer)
            drive.isStuck = false
            resolve(value)
          }
          call().then(end, () => end(fallback))
        }),
  )
  drive.turn = answer
  return answer
}
