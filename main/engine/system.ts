/** For the few files that a shell handles itself: safe names, durable writes, and errors in plain words. */
export { release } from '../io/buffers.ts'
export { attempt, ioError } from '../io/errors.ts'
export { replaceFile } from '../io/files.ts'
export { fs } from '../io/fs.ts'
export { refuseInsideVault } from '../io/places.ts'
export { keyringFile } from '../keyring/location.ts'
export { safeName, STRICTEST_RULES } from '../plaintext/names.ts'
export { isClutter, isWorthless } from '../plaintext/clutter.ts'
