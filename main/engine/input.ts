/** Reading what a user types or names: policies, bundles, passphrases and text. None of it needs a key. */
export { readBundlePassphrase, readRecoveryPhrase } from '../format/words.ts'
export { readBundleFile } from '../input/bundle.ts'
export { didYouMean } from '../input/nearest.ts'
export { normalisePolicy, readPolicy } from '../input/policy.ts'
export { defaultProfile } from '../input/profile.ts'
export { isStream, readInput } from '../input/read.ts'
export { readSecretFile } from '../input/secret.ts'
export { ownNames } from '../input/own-names.ts'
