/** Records that are stored as JSON. */
import type * as z from 'zod/mini'
import { asBuffer, damaged } from './bytes.ts'

export function encodeJson(value: unknown): Buffer {
  return Buffer.from(JSON.stringify(value))
}

/** The parser's own messages quote their input, which may be secret, so none is passed on. */
export function decodeJson<T>(bytes: Uint8Array, schema: z.ZodMiniType<T>, what: string): T {
  try {
    return schema.parse(JSON.parse(asBuffer(bytes).toString()))
  } catch {
    throw damaged(what, 'its contents are not valid')
  }
}
