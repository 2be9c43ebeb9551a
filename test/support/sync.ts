/** A two-way sync client between two folders. It carries deletions as well as additions. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'

function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((item) => item.isFile())
    .map((item) => relative(folder, join(item.parentPath, item.name)))
}

/**
 * Returns the function that syncs. The two folders last agreed on what `agreed` holds now.
 * `choose` gives those of the due files that this round carries, in their order.
 */
export function syncClient(one: string, other: string, agreed = one) {
  const known = new Set(filesIn(agreed))
  return (choose = (due: string[]) => due) => {
    const [ours, theirs] = [new Set(filesIn(one)), new Set(filesIn(other))]
    for (const file of known) if (!ours.has(file) && !theirs.has(file)) known.delete(file)
    for (const file of choose([...ours.symmetricDifference(theirs)].sort())) {
      const [from, to] = existsSync(join(one, file)) ? [one, other] : [other, one]
      if (known.delete(file)) {
        rmSync(join(from, file))
      } else {
        mkdirSync(dirname(join(to, file)), { recursive: true })
        copyFileSync(join(from, file), join(to, file))
        known.add(file)
      }
    }
  }
}
