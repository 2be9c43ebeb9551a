/** The random 48-bit numbers that name files, contents, versions and commits. */
import { randomBytes } from './bytes.ts'

let randomWords: Uint32Array = new Uint32Array()
let wordsLeft = 0

/** Never 0, which stands for what format 1 did not record. The bits are drawn in bulk. */
export function newId(): number {
  if (wordsLeft === 0) wordsLeft = (randomWords = new Uint32Array(randomBytes(8192).buffer)).length
  return (randomWords[--wordsLeft]! >>> 16) * 2 ** 32 + randomWords[--wordsLeft]! || newId()
}

/** As a user sees and types it. */
export function idText(id: number): string {
  return id.toString(16).padStart(12, '0')
}
