/** Generated words, from the English list of BIP 39: bundle passphrases and the recovery phrase. */
import { entropyToMnemonic, mnemonicToEntropy } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { KeygroveError } from '../../shared/errors.ts'
import { randomBytes } from './bytes.ts'

const PASSPHRASE_WORDS = 7
const PHRASE_WORDS = 24

/** Words that nobody wants to read out to a client. They are still accepted. */
const AWKWARD = new Set(
  `abuse accuse addict alcohol arrest assault awful bomb crazy crime cruel disease divorce dumb enemy evil fat fatal guilt gun
  horror illegal illness inmate insane kiss lazy liar misery nasty orphan pig pistol poverty prison rifle rude sick suffer
  suspect toilet tragic trash ugly useless vicious weapon`.split(/\s+/),
)

export function newBundlePassphrase(): string {
  const words: string[] = []
  while (words.length < PASSPHRASE_WORDS) {
    // The list has 2^11 words, so the remainder favours none.
    const word = wordlist[new Uint16Array(randomBytes(2).buffer)[0]! % wordlist.length]!
    if (!AWKWARD.has(word)) words.push(word)
  }
  return words.join(' ')
}

/**
 * Forgives case, spacing, punctuation and numbering. A mistyped word is named by its place:
 * it is nearly a part of the secret, so its letters stay out of the message.
 */
function readWords(typed: string, count: number, what: string): string {
  const words =
    typed
      .normalize('NFKC')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  if (words.length !== count) {
    throw new KeygroveError(
      'wrong-passphrase',
      `The ${what} has ${count} words, but ${words.length} were given; check them and try again.`,
    )
  }
  const wrong = words.flatMap((word, at) => (wordlist.includes(word) ? [] : [at + 1]))
  if (wrong.length > 0) {
    const which =
      wrong.length === 1
        ? `Word ${wrong[0]} of the ${what} is`
        : `Words ${wrong.join(', ')} of the ${what} are`
    throw new KeygroveError('wrong-passphrase', `${which} not in Keygrove's word list; check the spelling.`)
  }
  return words.join(' ')
}

export function readBundlePassphrase(typed: string): string {
  return readWords(typed, PASSPHRASE_WORDS, 'bundle')
}

export function recoveryPhrase(ownerKey: Uint8Array): string {
  return entropyToMnemonic(ownerKey, wordlist)
}

export function readRecoveryPhrase(typed: string): Uint8Array {
  const words = readWords(typed, PHRASE_WORDS, 'recovery phrase')
  try {
    return mnemonicToEntropy(words, wordlist)
  } catch {
    throw new KeygroveError(
      'wrong-passphrase',
      'These words are not a recovery phrase: one is wrong or out of place, so check them against your printed copy.',
    )
  }
}
