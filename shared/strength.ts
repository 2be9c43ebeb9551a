import { ZxcvbnFactory } from '@zxcvbn-ts/core'
import { adjacencyGraphs, dictionary } from '@zxcvbn-ts/language-common'

const estimator = new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs })
/** Longer text is slow to judge. */
const JUDGED_LENGTH = 64

export const FAIR = 2

/** From 0, guessed at once, to 4. */
export function strengthOf(passphrase: string): number {
  return estimator.check(passphrase.slice(0, JUDGED_LENGTH), ['keygrove', 'vault', 'passphrase']).score
}
