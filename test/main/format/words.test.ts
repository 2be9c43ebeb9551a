import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import {
  newBundlePassphrase,
  readBundlePassphrase,
  readRecoveryPhrase,
  recoveryPhrase,
} from '../../../main/format/words.ts'

test('generated words are read back from a numbered list in capitals', () => {
  const numbered = (words: string) =>
    words
      .toUpperCase()
      .split(' ')
      .map((word, at) => `${at + 1}.\t${word}\r\n`)
      .join('')
  const [key, words] = [randomBytes(32), newBundlePassphrase()]
  expect(readBundlePassphrase(numbered(words))).toBe(words)
  expect(key.equals(readRecoveryPhrase(numbered(recoveryPhrase(key))))).toBe(true)
})

test('passphrases draw on the whole word list but for 47 awkward words, which still open a bundle', () => {
  const drawn = Array.from({ length: 10_000 }, newBundlePassphrase)
  expect(new Set(drawn).size).toBe(10_000)
  const used = new Set(drawn.join(' ').split(' '))
  expect([used.size, used.has('prison'), used.has('addict')]).toEqual([2001, false, false])
  const old = 'prison addict river salt tiger velvet winter'
  expect(readBundlePassphrase(old)).toBe(old)
})

test.each([
  ['oak pencil rivver salt tiger velvet winter', /^Word 3 of the bundle is not in/],
  ['oac pencil river salt tiger velvet wintre', /^Words 1, 7 of/],
  ['oak pencil river salt tiger velvet', /has 7 words, but 6 were given/],
])('a mistake in %j is named by its place, and no word is quoted', (typed, message) => {
  expect(() => readBundlePassphrase(typed)).toThrow(message)
  expect(() => readBundlePassphrase(typed)).not.toThrow(new RegExp(typed.replaceAll(' ', '|')))
})
