/** A two-way sync client between two folders. It carries deletions as well as additions. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'

function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((item) => item.isFile())
    .map((item) => relative(folder, join(item.parentPath, item.name)))
}

/** Returns the function that syncs. The two folders last agreed on what `agreed` holds now. */
export function syncClient(one: string, other: string, agreed = one) {
  let known = new Set(filesIn(agreed))
  return () => {
    for (const [from, to] of [
      [one, other],
      [other, one],
    ] as const) {
      for (const file of filesIn(from).filter((each) => !existsSync(join(to, each)))) {
        if (known.has(file)) {
          rmSync(join(from, file))
        } else {
          mkdirSync(dirname(join(to, file)), { recursive: true })
          copyFileSync(join(from, file), join(to, file))
        }
      }
    }
    known = new Set(filesIn(one))
  }
}
