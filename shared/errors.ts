/** Every failure that Keygrove explains to a user, with the exit code that the command gives it. */
export const EXIT_CODES = {
  io: 1,
  cancelled: 1,
  /** Another process is writing to the vault. */
  busy: 1,
  /** This copy is older, forked, partial or unconfirmed, so the owner may not write to it. */
  'read-only-copy': 1,
  /** The owner replaced a file while it was being read. */
  changed: 1,
  'bad-input': 2,
  'over-limit': 2,
  cycle: 2,
  'unknown-label': 2,
  'unknown-user': 2,
  'label-has-files': 2,
  /** No label follows from the rules, so the owner must choose one. */
  'label-needed': 2,
  'not-a-vault': 2,
  'not-empty': 2,
  'not-found': 2,
  exists: 2,
  'newer-format': 2,
  'passphrase-needed': 2,
  'wrong-passphrase': 3,
  'no-access': 3,
  'not-owner': 3,
  locked: 3,
  damaged: 4,
  /** An object that the root names has not arrived in this copy. */
  incomplete: 4,
} as const

export type ErrorCode = keyof typeof EXIT_CODES

/** The message is one plain sentence with the cause and what to do. It never holds a secret. */
export class KeygroveError extends Error {
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string) {
    super(message)
    this.name = 'KeygroveError'
    this.code = code
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is KeygroveError {
  return error instanceof KeygroveError && codes.includes(error.code)
}
