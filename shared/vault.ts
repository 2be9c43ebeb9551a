/** What the engine takes and returns. Plain data, so all of it can cross a process boundary. */
import type { FileChange, HistoryStatus } from './files.ts'
import type { Plan } from './plan.ts'
import type { Policy, PolicyUser, PrfName, Strategy } from './policy.ts'

export interface Progress {
  phase:
    | 'wait'
    | 'scan'
    | 'compare'
    | 'encrypt'
    | 'extract'
    | 'reencrypt'
    | 'copy'
    | 'verify'
    | 'search'
    | 'bundle'
    | 'commit'
  unit: 'bytes' | 'items'
  done: number
  /** 0 while the total is unknown. */
  total: number
}

/** An item that was left out. `reason` completes "PATH: ...". */
export interface Skipped {
  path: string
  reason: string
}

export interface Renamed {
  from: string
  to: string
}

// State of a vault

/** A fact about this copy that the user should hear, with the next step in `message`. */
export interface Notice {
  kind:
    | 'incomplete'
    | 'damaged'
    | 'older'
    | 'forked'
    | 'partial'
    | 'unconfirmed'
    | 'bundle-out-of-date'
    | 'exposed'
    | 'conflicted-copy'
    | 'upgraded'
    | 'backup'
    | 'elsewhere'
    | 'unsure'
    | 'set-aside'
    | 'replaced'
  message: string
}

export interface LabelSummary {
  name: string
  files: number
  bytes: number
}

export interface OwnerStatus {
  strategy: Strategy
  /** Secrets in all bundles under the vault's forest, and under the best forest of its strategy. */
  plan: { totalSecrets: number; optimalSecrets: number; drift: number; maxSecretsPerUser: number }
  users: number
  /** Users whose exported bundle no longer matches the policy. */
  renew: string[]
  neverExported: string[]
  /** What is still encrypted under keys that were rotated away. */
  exposedBytes: number
  exposedLabels: string[]
  /** ISO time of the last commit. */
  changedAt: string
  history: HistoryStatus
}

export interface VaultStatus extends Partial<OwnerStatus> {
  vaultId: string
  name: string
  role: 'owner' | 'reader'
  /** For a reader, the user named in the newest bundle. */
  user?: string
  generation: number
  format: number
  prf: PrfName
  /** Whether the caller may write to this copy. If an owner may not, a notice says why. */
  writable: boolean
  /** Only the labels that the caller reads. */
  labels: LabelSummary[]
  notices: Notice[]
}

export interface KnownVault {
  vaultId: string
  name: string
  role: 'owner' | 'reader'
  user?: string
  /** Where it was last opened; null for a bundle whose vault has not been opened yet. */
  path: string | null
  openedAt: string | null
  /** The id of the vault that `rekey` has made of it. */
  replacedBy?: string
}

// Policy

export type PolicyChange =
  | { kind: 'apply'; policy: Policy }
  | { kind: 'replan'; strategy?: Strategy }
  | { kind: 'add-user'; name: string; labels: string[] }
  | { kind: 'set-user'; name: string; labels: string[] }
  | { kind: 'remove-user'; name: string }
  /** A lost bundle: rotates all that the user reads and replaces their passphrase. */
  | { kind: 'reset-user'; name: string }
  /** Adds new users and sets the labels of known ones; others stay. A new label reads no other. */
  | { kind: 'import-users'; users: PolicyUser[]; newLabels?: string[] }
  | { kind: 'rename-label'; from: string; to: string }
  | { kind: 'rotate-label'; name: string }

export interface ChangeOptions {
  dryRun?: boolean
  /** Rotate now and leave the re-encryption of packs for `reencrypt`. */
  defer?: boolean
  /** For each deleted label that holds files, the label that takes them. */
  moveFiles?: { from: string; to: string }[]
}

export interface AccessChange {
  user: string
  gains: string[]
  loses: string[]
}

export interface NameChanges {
  added: string[]
  removed: string[]
  renamed: Renamed[]
}

export interface Impact {
  /** False for a dry run, and for a change that changes nothing. */
  applied: boolean
  labels: NameChanges
  users: NameChanges
  access: AccessChange[]
  /** For each deleted label that hands on files, the users who could not read them before and now can. */
  movedFiles: { from: string; to: string; files: number; gainedBy: string[] }[]
  rotated: string[]
  /** Users who need a new bundle. */
  renew: string[]
  /** The backups and shares that old keys still open, and that should be updated. */
  staleCopies: string[]
  /** Bytes that this change puts up for re-encryption. */
  reencryptBytes: number
  /** Bytes under old keys when the call returned. */
  exposedBytes: number
}

/** The plan that a vault really uses, which may have drifted from the best one. */
export interface VaultPlan extends Plan {
  optimalSecrets: number
  drift: number
}

// People

export interface UserInfo {
  id: string
  name: string
  labels: string[]
  /** Labels whose secrets the user's bundle holds. */
  anchors: string[]
  bundle: 'never-exported' | 'current' | 'needs-renewing'
  exportedAt: string | null
  /** Their bundle can be renewed by posting, and can make replies. */
  hasPersonalKey: boolean
}

export interface ExportedBundle {
  user: string
  file: string
  passphrase: string
  /** The user has not been given this passphrase before. */
  hasNewWords: boolean
  secrets: number
}

/** Of the users whose bundles were due. */
export interface PostResult {
  posted: string[]
  byHand: string[]
}

export interface ImportedBundle {
  vaultId: string
  vaultName: string
  user: string
  secrets: number
  /** Opened with the passphrase that the keyring remembered. */
  renewal: boolean
}

export interface AccessReport {
  labels: (LabelSummary & { readers: string[] })[]
  users: { name: string; labels: string[]; reads: string[]; files: number; bytes: number }[]
}

export interface LogRecord {
  generation: number
  time: string
  action: string
  /** It ends with the first few of `files`. */
  summary: string
  /** The first files that the change touched, removed ones first, and how many others it did. */
  files: Pick<FileChange, 'path' | 'action' | 'from'>[]
  moreFiles: number
}

// Copies and health

export interface CopyOptions {
  dryRun?: boolean
  /** Where the drive has no room for both, delete the old copy before writing the new one. A share always does. */
  clear?: boolean
}

export interface ShareOptions extends CopyOptions {
  /** For the README, which is not encrypted. By default, the note that the same users had. */
  note?: string
}

export interface CopyResult {
  /** Objects written to, and deleted from, the target. */
  written: number
  removed: number
  bytes: number
  /** The old copy had to go first, for lack of room. */
  cleared: boolean
  /** Such as that the target is not the drive used before. */
  warnings: string[]
}

export interface ShareResult extends CopyResult {
  bundles: ExportedBundle[]
  note: string
  /** What the share holds. */
  labels: LabelSummary[]
  /** What it held before and does not now: files, and the users whose bundles go with them. */
  leaving: { files: string[]; users: string[] }
}

/** A backup or a share that this keyring has written. */
export interface CopyInfo {
  id: string
  kind: 'backup' | 'share'
  /** The folder that was named when it was made. */
  path: string
  /** Whom a share is for, and those of them who are no longer users. */
  users: string[]
  removedUsers: string[]
  /** Null if it was never finished. */
  updatedAt: string | null
  behind: boolean
  /** Keys that were taken away still open some of it. */
  holdsOldKeys: boolean
}

/** What an owner is shown before confirming that a copy is the newest, or restoring it. */
export interface CopySummary {
  vaultId: string
  name: string
  generation: number
  changedAt: string
  users: string[]
  /** Something is amiss that a restore puts right. */
  canRestore: boolean
  /** It may have missed a removal, so the owner's word is not enough to put it into use. */
  needsRestore: boolean
}

export interface RestoreOptions {
  /** Users to remove in the same commit. */
  without?: string[]
  defer?: boolean
  /** Go on although some files are damaged or missing, and drop those. */
  dropLost?: boolean
  dryRun?: boolean
}

export interface RestoreResult extends Impact {
  /** The files that only a fork's other branch had, and where they are now. */
  salvaged: Renamed[]
  skipped: Skipped[]
  /** What the join does to this copy's files. */
  changes: FileChange[]
  /** One sentence for each disagreement between the branches about labels and users. */
  conflicts: string[]
  /** Every user afterwards. */
  staying: string[]
}

export type RekeyOptions = Pick<RestoreOptions, 'without'>

export interface Problem {
  /** `error`: files are lost or unreadable. `warning`: nothing is lost yet. `info`: for the record. */
  severity: 'error' | 'warning' | 'info'
  kind:
    | 'damaged-root'
    | 'damaged-object'
    | 'missing-object'
    | 'stray-object'
    | 'conflicted-copy'
    | 'unfinished-write'
    | 'older'
    | 'forked'
    | 'partial'
    | 'exposed'
  message: string
  /** Path of the vault's own file, relative to the vault folder. */
  object?: string
  /** The affected files that the caller may read. */
  files: string[]
}

export interface VerifyResult {
  /** True when nothing that the root names, the root included, is damaged or missing. */
  ok: boolean
  vaultId: string
  generation: number
  objects: number
  bytes: number
  problems: Problem[]
}

export interface RepairOptions {
  /** Remove the files whose contents are damaged or missing from the catalog. */
  dropLost?: boolean
  /** Delete objects that no root names, and conflicted copies. */
  removeStrays?: boolean
  /** Another copy, from which to take what this one lacks. */
  from?: string
}

/** The findings are those that remain after the repair. */
export interface RepairResult extends VerifyResult {
  /** One sentence for each thing that was mended. */
  repaired: string[]
  dropped: string[]
}
