/** The owner state: a JSON head, and four lists of records in JSON pages. */
import * as z from 'zod/mini'
import { STRATEGIES } from '../../shared/policy.ts'
import { requireDistinct } from './bytes.ts'
import { decodeJson } from './json.ts'

const hex = (bytes: number): z.ZodMiniString<string> =>
  z.string().check(z.regex(new RegExp(`^[0-9a-f]{${bytes * 2}}$`)))
const count = z.int().check(z.nonnegative())
const pages = z.array(z.readonly(z.tuple([hex(32), hex(32)])))

const head = z.object({
  name: z.string(),
  strategy: z.enum(STRATEGIES),
  /** Whether any secret may have left the owner's hands. */
  exported: z.boolean(),
  /** The generation at which some user's anchors last changed. */
  keyGeneration: count,
  changedAt: z.string(),
  labels: pages,
  users: pages,
  exposed: pages,
  log: pages,
})

/** `reads`, `parent` and a user's `labels` hold ids. Only a root of the forest has a `secret`. */
const label = z.object({
  id: z.string(),
  name: z.string(),
  reads: z.array(z.string()),
  tag: hex(16),
  parent: z.nullable(z.string()),
  secret: z.optional(hex(32)),
})

const user = z.object({
  id: z.string(),
  name: z.string(),
  labels: z.array(z.string()),
  /** Drawn at the first export. Its id stands in the bundle's clear header. */
  passphrase: z.optional(z.object({ id: hex(16), words: z.string() })),
  /** `anchors` is a digest of the tags that the last bundle held. */
  exported: z.optional(z.object({ anchors: hex(16), at: z.string() })),
})

const exposed = z.object({ pack: hex(32), label: z.string(), bytes: count })

/** `parents` are the roots that the commit succeeded: one, or more after a restore. */
const log = z.object({
  generation: count,
  time: z.string(),
  action: z.string(),
  summary: z.string(),
  parents: z.array(z.object({ generation: count, hash: hex(32) })),
})

export type OwnerHead = z.infer<typeof head>
export type LabelRecord = z.infer<typeof label>
export type UserRecord = z.infer<typeof user>
export type ExposedPack = z.infer<typeof exposed>
export type LogEntry = z.infer<typeof log>

export interface SectionItems {
  labels: LabelRecord
  users: UserRecord
  exposed: ExposedPack
  log: LogEntry
}
export type Section = keyof SectionItems
export const SECTIONS = ['labels', 'users', 'exposed', 'log'] as const

export type OwnerState = Omit<OwnerHead, Section> & { [S in Section]: SectionItems[S][] }

const PAGES: { [S in Section]: z.ZodMiniType<SectionItems[S][], SectionItems[S][]> } = {
  labels: z.array(label),
  users: z.array(user),
  exposed: z.array(exposed),
  log: z.array(log),
}
const WHAT = "The owner's record"

export function decodeOwnerHead(bytes: Uint8Array): OwnerHead {
  const decoded = decodeJson(bytes, head, WHAT)
  requireDistinct(
    WHAT,
    SECTIONS.flatMap((section) => decoded[section].flat()),
  )
  return decoded
}

export function decodeOwnerPage<S extends Section>(section: S, bytes: Uint8Array): SectionItems[S][] {
  return decodeJson(bytes, PAGES[section], WHAT)
}
