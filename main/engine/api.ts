/**
 * The engine as both front ends see it. `createEngine` in `engine.ts` implements it.
 * Every rejection is a KeygroveError. Names of labels and users match in any letter case.
 */
import type { Policy, PrfName, Strategy } from '../../shared/policy.ts'
import type {
  AccessReport,
  AddOptions,
  AddResult,
  BrowsePage,
  BrowseQuery,
  ChangeOptions,
  CopyResult,
  CopySummary,
  ExportedBundle,
  ExtractResult,
  FileInfo,
  Impact,
  ImportedBundle,
  KnownVault,
  LogRecord,
  Notice,
  PolicyChange,
  RepairOptions,
  RepairResult,
  RestoreOptions,
  RestoreResult,
  ShareResult,
  Source,
  UserInfo,
  VaultPlan,
  VaultStatus,
  VerifyResult,
} from '../../shared/vault.ts'
import type { Survey } from '../files/survey.ts'
import type { Task } from '../work/work.ts'

export type { Survey, Task }

export interface EngineOptions {
  /** The keyring's folder. */
  profile: string
  /** The built form of `main/work/worker.ts`. Not needed when running from source. */
  workerFile?: string | URL
  /** Worker threads; by default one per core. With 0, jobs run on the calling thread. */
  threads?: number
  /** Argon2id cost of new keyrings and bundles. Only tests set it. */
  kdf?: { memoryKiB: number; passes: number }
}

export interface Engine {
  hasKeyring(): boolean
  createKeyring(passphrase: string): Promise<Session>
  unlock(passphrase: string): Promise<Session>
  /** The id of the vault in a folder, or null if there is none. Needs no key. */
  identify(path: string): Promise<string | null>
  /** Whether the path is a new or empty folder, as a new vault needs. */
  isVacant(path: string): Promise<boolean>
  /** Checks signature and hashes with no key. A vault with another id than `vaultId` is `damaged`. */
  verify(path: string, options?: { vaultId?: string }, task?: Task): Promise<VerifyResult>
  /** Starts the walk that `add` would make, so that it runs beside `unlock`. `add` reports its errors. */
  survey(vault: string, sources: string[], options: Pick<AddOptions, 'to' | 'exclude'>): Survey
  /** Locks every session and stops the workers. */
  close(): Promise<void>
}

export interface NewVault {
  policy: Policy
  /** By default the folder's name. */
  name?: string
  strategy?: Strategy
  prf?: PrfName
}

/** An unlocked keyring. */
export interface Session {
  createVault(path: string, options: NewVault): Promise<{ vaultId: string; recoveryPhrase: string }>
  /** Fails with `no-access` when the keyring holds nothing for this vault. */
  open(path: string): Promise<Vault>
  /** With no passphrase, succeeds for a renewal and otherwise fails with `passphrase-needed`. */
  importBundle(file: string, passphrase?: string): Promise<ImportedBundle>
  /** Stores the owner key. Writes stay refused until `confirmNewest` or `restore`. */
  recover(path: string, phrase: string): Promise<CopySummary>
  /** For an owner who has not yet written it down. */
  recoveryPhrase(vaultId: string): string
  /** Most recently opened first. */
  knownVaults(): KnownVault[]
  /** Takes the vault off that list until it is opened again. Its keys stay. */
  forgetPlace(vaultId: string): void
  changePassphrase(passphrase: string): Promise<void>
  /** Cancels running work, closes every vault and drops the keys. Later calls fail with `locked`. */
  lock(): Promise<void>
}

/** One copy of a vault. Each call first picks up commits that were made since the last one. */
export interface Vault {
  readonly path: string
  readonly vaultId: string
  readonly role: 'owner' | 'reader'

  status(): Promise<VaultStatus>
  /** The notices of `status` alone, which cost no planning. */
  notices(): Promise<Notice[]>
  /** Every readable file at or below `path`, by path. */
  list(path?: string): Promise<FileInfo[]>
  browse(query: BrowseQuery): Promise<BrowsePage>
  stat(path: string): Promise<FileInfo>
  /** Yields only bytes that were checked against the signed root. */
  read(path: string, range?: { offset?: number; length?: number }): AsyncIterable<Uint8Array>
  /**
   * No paths means everything. Files keep their whole vault path below `out`, less the leading
   * folder `base`. Existing files are skipped unless `overwrite` is set.
   */
  extract(
    paths: string[],
    options: { out: string; overwrite?: boolean; base?: string },
    task?: Task,
  ): Promise<ExtractResult>
  verify(task?: Task): Promise<VerifyResult>
  close(): void

  // The rest fails with `not-owner` for a reader.

  add(sources: string[], options: AddOptions & { survey?: Survey }, task?: Task): Promise<AddResult>
  sources(): Promise<Source[]>
  remove(paths: string[], task?: Task): Promise<{ removed: number }>
  /** Renames a file or folder, or moves it into `to` if that is an existing folder. */
  move(from: string, to: string, task?: Task): Promise<{ moved: number }>
  relabel(paths: string[], label: string, task?: Task): Promise<{ relabelled: number }>

  /** With ids. */
  policy(): Promise<Policy>
  plan(): Promise<VaultPlan>
  /** If the task is cancelled during re-encryption, the change stands and `reencrypt` finishes it. */
  changePolicy(change: PolicyChange, options?: ChangeOptions, task?: Task): Promise<Impact>
  reencrypt(task?: Task): Promise<{ reencryptedBytes: number; exposedBytes: number }>

  users(): Promise<UserInfo[]>
  exportBundle(user: string, file: string, task?: Task): Promise<ExportedBundle>
  /** Writes `<user>.kgbundle` into a folder for each user named. */
  exportBundles(users: string[] | 'all', folder: string, task?: Task): Promise<ExportedBundle[]>
  accessReport(): Promise<AccessReport>
  /** Oldest first. */
  log(): Promise<LogRecord[]>

  share(users: string[], folder: string, task?: Task): Promise<ShareResult>
  backup(folder: string, task?: Task): Promise<CopyResult>
  summary(): Promise<CopySummary>
  confirmNewest(): Promise<void>
  /** The caller has shown `summary` to the owner. */
  restore(options?: RestoreOptions, task?: Task): Promise<RestoreResult>
  repair(options?: RepairOptions, task?: Task): Promise<RepairResult>
}
