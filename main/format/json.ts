/** Records that are stored as JSON. */
import * as z from 'zod/mini'
import { damaged, fromUtf8, toUtf8 } from './bytes.ts'

export function encodeJson(value: unknown): Uint8Array {
  return toUtf8(JSON.stringify(value))
}

/**
 * The parser's own messages quote their input, which may be secret, so none is passed on.
 * `validate` stops at the first fault, where `parse` would collect millions of them.
 */
export function decodeJson<T>(bytes: Uint8Array, schema: z.ZodMiniType<T, T>, what: string): T {
  let value: unknown
  try {
    value = JSON.parse(fromUtf8(bytes))
  } catch {
    throw damaged(what, 'it is not JSON')
  }
  if (z.validate(schema, value)) return value
  throw damaged(what, 'its contents are not valid')
}
