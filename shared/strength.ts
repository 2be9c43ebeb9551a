import { ZxcvbnFactory } from '@zxcvbn-ts/core'
import { adjacencyGraphs, dictionary } from '@zxcvbn-ts/language-common'

const estimator = new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs })
/** Longer text is slow to judge. */
const JUDGED_LENGTH = 64

export const FAIR = 2

const WEAK = 1
const LONGEST_NAME = 14

/** The dictionaries lack most names outside English, so the shape has to tell. */
function isNameAndYear(passphrase: string): boolean {
  const rest = passphrase.replace(/(19|20)\d\d/, ' ')
  const words = rest.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+/gu) ?? []
  const others = rest.replace(/[\p{L}\s]/gu, '')
  return (
    rest !== passphrase &&
    others.length <= 2 &&
    words.length <= 2 &&
    words.every(({ length }) => length <= LONGEST_NAME)
  )
}

/** From 0, guessed at once, to 4. `names` are what an attacker would try first: those of the user and the vaults. */
export function strengthOf(passphrase: string, names: readonly string[] = []): number {
  const parts = names.flatMap((name) => [name, name.replace(/\s/g, ''), ...name.split(/[\s._-]+/)])
  const { score } = estimator.check(passphrase.slice(0, JUDGED_LENGTH), [
    'keygrove',
    'vault',
    'passphrase',
    ...parts,
  ])
  return isNameAndYear(passphrase) ? Math.min(score, WEAK) : score
}
