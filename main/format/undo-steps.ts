/** The steps that reverse a change to files, in JSON pages of the owner state. Labels are ids. */
import * as z from 'zod/mini'
import { decodeJson } from './json.ts'
import { overrideSchema, ruleSchema } from './owner-state.ts'

const id = z.int().check(z.nonnegative())
const [text, number] = [z.string(), z.number()]

const step = z.discriminatedUnion('was', [
  /** These files and folders were not there. */
  z.object({ was: z.literal('absent'), ids: z.array(id) }),
  /** These versions were the files' contents. */
  z.object({ was: z.literal('current'), versions: z.array(id) }),
  /** A file or folder was at `path` under `label`, and the change left it under `left`. */
  z.object({ was: z.literal('placed'), id, path: text, label: text, origin: id, left: text }),
  /** A file had this date and mode. */
  z.object({ was: z.literal('dated'), id, mtimeMs: number, mode: id }),
  /** A folder is gone. With a label, it stood by itself and was not implied. */
  z.object({
    was: z.literal('folder'),
    path: text,
    mtimeMs: number,
    mode: id,
    label: z.optional(text),
    id,
    origin: id,
  }),
  /** The rule at `path` before and after, and the label of the nearest rule after. */
  z.object({
    was: z.literal('rule'),
    path: text,
    before: z.optional(ruleSchema),
    after: z.optional(ruleSchema),
    left: text,
  }),
  /** What now lies at `to` was at `from`. */
  z.object({ was: z.literal('moved'), from: text, to: text }),
  z.object({ was: z.literal('override'), file: id, origin: id, before: z.optional(overrideSchema) }),
])

export type Step = z.infer<typeof step>

export function decodeSteps(bytes: Uint8Array): Step[] {
  return decodeJson(bytes, z.array(step), 'The record of a change')
}
