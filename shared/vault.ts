/** What the engine takes and returns. Plain data, so all of it can cross a process boundary. */
import type { Plan } from './plan.ts'
import type { Policy, PolicyUser, PrfName, Strategy } from './policy.ts'

export interface Progress {
  phase: 'scan' | 'compare' | 'encrypt' | 'extract' | 'reencrypt' | 'copy' | 'verify' | 'bundle' | 'commit'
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
}

export interface VaultStatus extends Partial<OwnerStatus> {
  vaultId: string
  name: string
  role: 'owner' | 'reader'
  /** For a reader, the user named in the newest bundle. */
  user?: string
  generation: number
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
}

// Files. A path inside a vault is relative, with `/` between its parts; the top is ''.

export interface FileInfo {
  path: string
  label: string
  size: number
  /** ISO time. */
  mtime: string
}

export interface BrowseQuery {
  folder: string
  /** Finds files and folders at any depth below `folder` whose name contains this, in any case. */
  search?: string
  sort: 'name' | 'size' | 'mtime' | 'label'
  descending?: boolean
  offset: number
  limit: number
  /** Owner only: list what this user would see. */
  asUser?: string
}

export interface BrowseRow {
  kind: 'file' | 'folder'
  path: string
  name: string
  /** A file's label, or the labels of everything visible below a folder. */
  labels: string[]
  /** For a folder, the total of what is visible below it. */
  size: number
  /** Milliseconds since 1970; for a folder, of the newest item below it. */
  mtimeMs: number
}

/** Folders come first. */
export interface BrowsePage {
  total: number
  rows: BrowseRow[]
}

export interface AddOptions {
  label: string
  /** The vault folder to add into. */
  to?: string
  prune?: boolean
  /** Glob patterns; one with no slash matches a name at any depth. */
  exclude?: string[]
}

export interface AddResult {
  added: number
  updated: number
  unchanged: number
  removed: number
  /** Items that matched `exclude`, and the vault or profile folder if a source holds it. */
  excluded: number
  /** Bytes of file contents that were stored. */
  bytes: number
  skipped: Skipped[]
  /** Names that were not valid UTF-8, stored under a repaired name. */
  renamed: Renamed[]
}

/** A file or folder that was added on this machine, remembered in the keyring for updates. */
export interface Source {
  source: string
  /** Where it stands in the vault. */
  path: string
  to: string
  label: string
  exclude: string[]
}

export interface ExtractResult {
  extracted: number
  bytes: number
  skipped: Skipped[]
  renamed: Renamed[]
  /** How many of `skipped` were lost to damaged or missing vault objects, unreadable catalogs included. */
  damaged: number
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
  /** Adds new users and sets the labels of known ones; others stay. */
  | { kind: 'import-users'; users: PolicyUser[] }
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
  rotated: string[]
  /** Users who need a new bundle. */
  renew: string[]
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
}

export interface ExportedBundle {
  user: string
  file: string
  passphrase: string
  secrets: number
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
  summary: string
}

// Copies and health

export interface CopyResult {
  /** Objects written to, and deleted from, the target. */
  written: number
  removed: number
  bytes: number
}

export interface ShareResult extends CopyResult {
  bundles: ExportedBundle[]
}

/** What an owner is shown before confirming that a copy is the newest, or restoring it. */
export interface CopySummary {
  vaultId: string
  name: string
  generation: number
  changedAt: string
  users: string[]
}

export interface RestoreOptions {
  /** Users to remove in the same commit. */
  without?: string[]
  defer?: boolean
  /** Go on although some files are damaged or missing, and drop those. */
  dropLost?: boolean
}

export interface RestoreResult extends Impact {
  /** Files of a fork's other branch, stored under marked names. */
  salvaged: Renamed[]
  skipped: Skipped[]
}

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
}

/** The findings are those that remain after the repair. */
export interface RepairResult extends VerifyResult {
  /** One sentence for each thing that was mended. */
  repaired: string[]
  dropped: string[]
}
