/** The owner state: a JSON head, and lists of records in JSON pages. What format 1 lacks is optional. */
import * as z from 'zod/mini'
import { STRATEGIES } from '../../shared/policy.ts'
import { requireDistinct, type Twins } from './bytes.ts'
import { decodeJson } from './json.ts'

const hex = (bytes: number): z.ZodMiniString<string> =>
  z.string().check(z.regex(new RegExp(`^[0-9a-f]{${bytes * 2}}$`)))
const count = z.int().check(z.nonnegative())
const twins = z.readonly(z.tuple([hex(32), hex(32)]))
const pages = z.array(twins)
/** Of a commit, a file, its contents or a version. */
const id = count
/** The commit that last changed a record's name or access, or that added it; absent if that was in format 1. */
const [changed, added] = [z.optional(id), z.optional(id)]

const historyPage = z.object({ twins, versions: count, bytes: count })

/** A change that can be undone: its commits, and the pages of the steps that reverse it. */
const undoable = z.object({ commits: z.array(id).check(z.minLength(1)), action: z.string(), pages })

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
  rules: z.optional(pages),
  overrides: z.optional(pages),
  /** For how many days a version is kept. */
  keepDays: z.optional(count),
  history: z.optional(z.array(historyPage)),
  undoable: z.optional(z.array(undoable)),
  lost: z.optional(pages),
  /** Roots whose files stay in the folder, since a restore could not read all that they hold. */
  setAside: z.optional(z.array(hex(32))),
  /** The vault went on from a backup that may have missed a removal, and has not been restored since. */
  unsure: z.optional(z.boolean()),
})

/** `reads`, `parent` and a user's `labels` hold ids. Only a root of the forest has a `secret`. */
const label = z.object({
  id: z.string(),
  name: z.string(),
  reads: z.array(z.string()),
  tag: hex(16),
  parent: z.nullable(z.string()),
  secret: z.optional(hex(32)),
  changed,
  added,
  /** The last commit that took the label from somebody. */
  taken: z.optional(id),
})

const user = z.object({
  id: z.string(),
  name: z.string(),
  labels: z.array(z.string()),
  /** Drawn at the first export. Its id stands in the bundle's clear header. */
  passphrase: z.optional(
    z.object({
      id: hex(16),
      words: z.string(),
      /** A bundle with the personal key was exported. */
      personal: z.optional(z.boolean()),
      /** The digest of the anchors whose renewal was posted. */
      posted: z.optional(hex(16)),
    }),
  ),
  /** `anchors` is a digest of the tags that the last bundle held. */
  exported: z.optional(z.object({ anchors: hex(16), at: z.string() })),
  changed,
  added,
})

const exposed = z.object({ pack: hex(32), label: z.string(), bytes: count })

/** `parents` are the roots that the commit succeeded: one, or more after a restore. */
const log = z.object({
  generation: count,
  time: z.string(),
  action: z.string(),
  summary: z.string(),
  parents: z.array(z.object({ generation: count, hash: hex(32) })),
  id: z.optional(id),
  /** The first few files that it touched, and how many others it did. */
  files: z.optional(
    z.array(z.object({ id, path: z.string(), action: z.string(), from: z.optional(z.string()) })),
  ),
  moreFiles: z.optional(count),
  /** The salt of the reply that it accepted, unless that was undone. */
  reply: z.optional(hex(32)),
})

/** A new file takes the label of the nearest rule at or above it. With null it is held back. */
export const ruleSchema = z.object({
  path: z.string(),
  label: z.nullable(z.string()),
  /** `add` labelled a source, and goes with it. Every other rule is the `owner`'s. */
  by: z.enum(['add', 'owner']),
  /** When the label was chosen, which a copy of the rule keeps. 0 marks one inferred from format 1. */
  generation: count,
  changed,
})

/** A source's file as it was last read, before contents from elsewhere took its place in the vault. */
export const overrideSchema = z.object({
  file: id,
  origin: id,
  contentId: id,
  size: count,
  mtimeMs: z.number(),
  ctimeMs: z.number(),
  inode: count,
})

/** What was dropped because it could not be read: one file, or all of a label's from `from` up to `to`. It was not removed. */
const loss = z.union([
  z.object({ file: id, contentId: id, path: z.string(), label: z.string() }),
  z.object({ label: z.string(), from: z.string(), to: z.optional(z.string()) }),
])

export type Loss = z.infer<typeof loss>
export type OwnerHead = Required<z.infer<typeof head>>
export type Rule = z.infer<typeof ruleSchema>
export type Override = z.infer<typeof overrideSchema>
export type Undoable = z.infer<typeof undoable>
export type HistoryPageRef = z.infer<typeof historyPage>
export type LabelRecord = z.infer<typeof label>
export type UserRecord = z.infer<typeof user>
export type ExposedPack = z.infer<typeof exposed>
export type LogEntry = z.infer<typeof log>

export interface SectionItems {
  labels: LabelRecord
  users: UserRecord
  exposed: ExposedPack
  log: LogEntry
  rules: Rule
  overrides: Override
  lost: Loss
}
export type Section = keyof SectionItems
export const SECTIONS = ['labels', 'users', 'exposed', 'log', 'rules', 'overrides', 'lost'] as const

export type OwnerState = Omit<OwnerHead, Section> & { [S in Section]: SectionItems[S][] }

const PAGES: { [S in Section]: z.ZodMiniType<SectionItems[S][], SectionItems[S][]> } = {
  labels: z.array(label),
  users: z.array(user),
  exposed: z.array(exposed),
  log: z.array(log),
  rules: z.array(ruleSchema),
  overrides: z.array(overrideSchema),
  lost: z.array(loss),
}
const WHAT = "The owner's record"

/** A vault of format 1 keeps no history, since it was promised that nothing of a removed file stays. */
export function decodeOwnerHead(bytes: Uint8Array): OwnerHead {
  const decoded = {
    rules: [],
    overrides: [],
    keepDays: 0,
    history: [],
    undoable: [],
    lost: [],
    setAside: [],
    unsure: false,
    ...decodeJson(bytes, head, WHAT),
  }
  requireDistinct(WHAT, pagesOf(decoded).flat())
  return decoded
}

/** Every page that a head points to. */
export function pagesOf(owner: OwnerHead): Twins[] {
  return [
    ...SECTIONS.flatMap((section) => owner[section]),
    ...owner.history.map((page) => page.twins),
    ...owner.undoable.flatMap((change) => change.pages),
  ]
}

export function decodeOwnerPage<S extends Section>(section: S, bytes: Uint8Array): SectionItems[S][] {
  return decodeJson(bytes, PAGES[section], WHAT)
}
