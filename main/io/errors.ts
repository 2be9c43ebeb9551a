import { type ErrorCode, KeygroveError } from '../../shared/errors.ts'

const FULL = 'the disk is full; free some space and try again'
const DEVICE = 'the drive reported an I/O error; check that it is plugged in and try again'
const DENIED = 'permission was denied'
const GONE = 'the drive was unplugged or its connection was lost; connect it and try again'
const CORRUPT = "the drive's file system is damaged there; check the drive with your system's repair tool"
const NO_FEATURE =
  'the drive does not support a step that safe writing needs; use another drive, or a local folder'
const READ_ONLY = 'the drive or folder is read-only'

const CAUSES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  SQLITE_FULL: FULL,
  EIO: DEVICE,
  ENXIO: DEVICE,
  ENODEV: DEVICE,
  ENOTCONN: DEVICE,
  ECONNABORTED: GONE,
  ECONNRESET: GONE,
  ESTALE: GONE,
  ETIMEDOUT: GONE,
  EHOSTDOWN: GONE,
  EHOSTUNREACH: GONE,
  ENETUNREACH: GONE,
  ENOMEDIUM: GONE,
  EBADMSG: CORRUPT,
  EUCLEAN: CORRUPT,
  // Node has no name for many errors of Windows, among them a corrupt file and a cloud file that is not here.
  UNKNOWN:
    'the drive could not supply it; it may be damaged there, unplugged, or in a cloud that is out of reach',
  ENOTSUP: NO_FEATURE,
  EOPNOTSUPP: NO_FEATURE,
  ENOSYS: NO_FEATURE,
  EINVAL: 'the drive does not accept that name or that request',
  ENOTEMPTY: 'a folder of that name is there, and is not empty',
  // SQLite does not say why a sync or a delete failed.
  SQLITE_IOERR: 'the drive is full or reported an I/O error; check it and try again',
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: READ_ONLY,
  SQLITE_READONLY: READ_ONLY,
  SQLITE_CANTOPEN: 'the folder is read-only, full or not accessible',
  SQLITE_BUSY: 'another program is using it; try again',
  EBUSY: 'another program is using it; try again',
  ENOENT: 'it does not exist, or its drive was removed',
  EEXIST: 'it already exists',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EISDIR: 'it is a folder',
  ELOOP: 'it is a link',
  ENAMETOOLONG: 'the path is too long for this system',
  EFBIG: 'the file is too large for this drive',
  EMFILE: 'too many files are open',
}

/** Errors of Linux that Node reports by number alone. */
const UNNAMED: Record<string, string> = {
  '-74': 'EBADMSG',
  '-116': 'ESTALE',
  '-117': 'EUCLEAN',
  '-122': 'EDQUOT',
  '-123': 'ENOMEDIUM',
}

/** The system's code, such as `ENOENT`. SQLite's extended codes are cut to their family. */
export function systemCode(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  if (code.startsWith('Unknown system error')) return UNNAMED[code.split(' ').at(-1)!] ?? 'UNKNOWN'
  return code.startsWith('SQLITE_') ? code.split('_', 2).join('_') : code
}

export function causeOf(error: unknown): string {
  return CAUSES[systemCode(error)] ?? (error instanceof Error ? error.message : 'the cause is unknown')
}

function adviceOn(error: unknown): string {
  const isNamed = systemCode(error) === 'EACCES' && error instanceof Error && 'path' in error
  return isNamed
    ? ` for ${String(error.path)}; if another account or sudo made it or its folder, give that to your own account`
    : ''
}

/** `doing` completes "Could not ...". An error that is already ours passes through. */
export function ioError(error: unknown, doing: string): KeygroveError {
  if (error instanceof KeygroveError) return error
  return Object.assign(new KeygroveError('io', `Could not ${doing}: ${causeOf(error)}${adviceOn(error)}.`), {
    cause: error,
  })
}

export function attempt<T>(doing: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    throw ioError(error, doing)
  }
}

/** Runs a step whose failure with one of these system codes is no failure. */
export function ignoring<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action()
  } catch (error) {
    if (codes.includes(systemCode(error))) return undefined
    throw error
  }
}

/** What a medium answers when it has no such feature, as FAT has no modes. Never EIO. */
export const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EPERM', 'EACCES', 'EISDIR', 'EBADF']
export const ABSENT = ['ENOENT', 'ENOTDIR']
/** What a bad sector or a corrupt folder entry answers. */
export const UNREADABLE = ['EIO', 'EBADMSG', 'EUCLEAN']
/** What a file answers that may well be whole: one of another account, held by a program, or out of reach. */
const WITHHELD = ['EACCES', 'EPERM', 'EBUSY', 'UNKNOWN']

/** An error as plain data, for a job that goes on after one item fails. */
export interface Failure {
  code: ErrorCode
  message: string
}

export function failureOf(error: unknown, doing: string): Failure {
  const { code, message } = ioError(error, doing)
  return { code, message }
}

export function errorOf({ code, message }: Failure): KeygroveError {
  return new KeygroveError(code, message)
}

export function isDiskFull(error: unknown): error is KeygroveError {
  return error instanceof KeygroveError && error.message.includes(FULL)
}

export function isWithheld(error: unknown): boolean {
  return error instanceof KeygroveError && WITHHELD.includes(systemCode(error.cause))
}
