import { KeygroveError } from '../../shared/errors.ts'
import { POLICY_LIMITS } from '../../shared/policy.ts'
import { quoted } from './text.ts'

/** Control characters, line separators, overrides of the writing direction, and halves of a character. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/u
/** Characters with no width, which come along when a name is pasted from a web page. */
const INVISIBLE = /[\u200b\u2060\ufeff]/g

export function trimName(text: string): string {
  return text.replace(INVISIBLE, '').trim()
}

/** The name of a label or user as it is stored. `owner` starts the error: "Label 3", "Row 7 of staff.csv". */
export function cleanName(value: unknown, owner: () => string): string {
  if (value !== undefined && value !== null && typeof value !== 'string') {
    throw new KeygroveError('bad-input', `${owner()} has a name that is not text; put it in double quotes.`)
  }
  const name = trimName(value ?? '').normalize('NFC')
  if (name === '') throw new KeygroveError('bad-input', `${owner()} has no name; give it one.`)
  if (name.length > POLICY_LIMITS.nameLength) {
    throw new KeygroveError(
      'over-limit',
      `${owner()} has a name of ${name.length} characters; shorten it to ${POLICY_LIMITS.nameLength} or fewer.`,
    )
  }
  if (FORBIDDEN.test(name)) {
    throw new KeygroveError(
      'bad-input',
      `${owner()} has a line break or control character in the name ${quoted(name)}; remove it.`,
    )
  }
  return name
}
