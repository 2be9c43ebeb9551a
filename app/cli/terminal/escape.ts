/** What a terminal would obey, or what would make a name read as another: C0, C1 and bidi controls. */
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g
const UNSAFE_IN_JSON = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g
const SHORT: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

function codeOf(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** One line that is safe to show. Escaping twice changes nothing. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (char) => SHORT[char] ?? codeOf(char))
}

/** JSON that parses to the same value, and is as safe to show as `printable` text. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE_IN_JSON, codeOf)
}
