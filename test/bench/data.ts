/** Files to measure with. Sizes are seeded, and contents do not compress. */
import { randomBytes } from 'node:crypto'
import { appendFileSync, mkdirSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

export const MIB = 1024 ** 2
export const GIB = 1024 ** 3
const FILES_PER_FOLDER = 100
/** With a median of 4 KB, this makes 20,000 files about 190 MB. */
const SIGMA = 1.3

const noise = randomBytes(16 * MIB)

export function makeFile(path: string, size: number) {
  writeFileSync(path, '')
  for (let done = 0; done < size; done += noise.length) appendFileSync(path, noise.subarray(0, size - done))
  return path
}

/** Takes no room, so that ten gibibytes and their vault fit in memory together. */
export function makeSparseFile(path: string, size: number) {
  writeFileSync(path, '')
  truncateSync(path, size)
  return path
}

export function treeFile(folder: string, number: number) {
  const leaf = Math.floor(number / FILES_PER_FOLDER)
  return join(folder, `matter-${Math.floor(leaf / 50)}`, `folder-${leaf}`, `document-${number}.dat`)
}

/** Log-normal sizes. Returns their total. */
export function makeTree(folder: string, count: number, medianBytes: number) {
  let state = 1
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
  let total = 0
  for (let number = 0; number < count; number++) {
    const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
    const size = Math.min(8 * MIB, Math.round(medianBytes * Math.exp(SIGMA * normal)))
    const start = Math.floor(uniform() * 8 * MIB)
    if (number % FILES_PER_FOLDER === 0) mkdirSync(join(treeFile(folder, number), '..'), { recursive: true })
    writeFileSync(treeFile(folder, number), noise.subarray(start, start + size))
    total += size
  }
  return total
}
