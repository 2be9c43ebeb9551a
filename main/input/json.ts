import { printParseErrorCode, visit } from 'jsonc-parser'
import { KeygroveError } from '../../shared/errors.ts'
import { quoted, theFile } from './text.ts'

/** Limits that keep a small file from becoming a huge tree, or a deep one from overflowing the stack. */
const MAX_DEPTH = 16
const MAX_CONTAINERS = 500_000
const MAX_VALUES = 5_000_000
const MAX_KEYS = 100

const CAUSES: Partial<Record<string, string>> = {
  CommaExpected: 'a comma is missing',
  ColonExpected: 'a colon is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  UnexpectedEndOfString: 'a closing " is missing',
  EndOfFileExpected: 'there is text after the end',
  InvalidEscapeCharacter: 'a backslash must be written twice',
  InvalidCharacter: 'a name holds a tab or control character',
  InvalidSymbol: 'text must stand in straight double quotes',
}

type Container = unknown[] | Record<string, unknown>

/**
 * Parses JSON as people write it by hand: comments and trailing commas pass. A repeated key is
 * refused, where `JSON.parse` would silently keep the last. Errors name the line.
 */
export function parseJson(text: string, what: string): unknown {
  const file = theFile(what)
  if (text.trim() === '') throw new KeygroveError('bad-input', `${file} is empty; check that it was saved.`)
  const top: unknown[] = []
  const open: Container[] = [top]
  let key = ''
  let values = 0
  let containers = 0
  const overLimit = (cause: string): never => {
    throw new KeygroveError('over-limit', `${file} ${cause}; check that it is the right file.`)
  }
  const put = (value: unknown): void => {
    if (++values > MAX_VALUES) overLimit('holds more values than any policy within the limits')
    const parent = open.at(-1)!
    if (Array.isArray(parent)) parent.push(value)
    else Object.defineProperty(parent, key, { value, enumerable: true })
  }
  const begin = (container: Container): void => {
    if (++containers > MAX_CONTAINERS) overLimit('holds more labels or users than the limits allow')
    put(container)
    if (open.push(container) > MAX_DEPTH + 1) overLimit(`is nested more than ${MAX_DEPTH} levels deep`)
  }
  const end = (): void => void open.pop()
  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: put,
      onObjectProperty(name, _offset, _length, line) {
        const parent = open.at(-1)!
        if (Object.hasOwn(parent, name)) {
          throw new KeygroveError(
            'bad-input',
            `${file} repeats the key ${quoted(name)} on line ${line + 1}; keep one.`,
          )
        }
        if (Object.keys(parent).length >= MAX_KEYS) overLimit(`has an object with over ${MAX_KEYS} keys`)
        key = name
      },
      onError(error, _offset, _length, line, column) {
        const known = values === 0 ? 'it must start with {' : CAUSES[printParseErrorCode(error)]
        const cause = known ?? 'correct the text there'
        throw new KeygroveError(
          'bad-input',
          `${file} is not valid JSON at line ${line + 1}, column ${column + 1}: ${cause}.`,
        )
      },
    },
    { allowTrailingComma: true },
  )
  return top[0]
}
