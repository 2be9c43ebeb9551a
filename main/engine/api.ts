/**
 * The engine as both front ends see it. `createEngine` in `engine.ts` implements it.
 * Every rejection is a KeygroveError. Names of labels and users match in any letter case.
 */
import type {
  AcceptOptions,
  AcceptResult,
  AddOptions,
  AddResult,
  BrowsePage,
  BrowseQuery,
  ChangeInfo,
  EraseResult,
  ExtractResult,
  FileChange,
  FileInfo,
  KeptFile,
  MoveOptions,
  MoveResult,
  OutlineItem,
  PreviewKind,
  RelabelOptions,
  RelabelResult,
  ReplyInfo,
  RuleInfo,
  SearchResult,
  SentReply,
  Source,
  UndoResult,
  UpdateOptions,
  VersionInfo,
  Viewable,
} from '../../shared/files.ts'
import type { Policy, PrfName, Strategy } from '../../shared/policy.ts'
import type {
  AccessReport,
  ChangeOptions,
  CopyInfo,
  CopyOptions,
  CopyResult,
  CopySummary,
  ExportedBundle,
  Impact,
  ImportedBundle,
  KnownVault,
  LogRecord,
  Notice,
  PolicyChange,
  PostResult,
  RekeyOptions,
  RepairOptions,
  RepairResult,
  RestoreOptions,
  RestoreResult,
  ShareOptions,
  ShareResult,
  UserInfo,
  VaultPlan,
  VaultStatus,
  VerifyResult,
} from '../../shared/vault.ts'
import type { Survey, WalkOptions } from '../files/survey.ts'
import type { Task } from '../work/work.ts'

export type { Survey, Task }

export interface EngineOptions {
  /** The keyring's folder. */
  profile: string
  /** The built form of `main/work/worker.ts`. Not needed when running from source. */
  workerFile?: string | URL
  /** Likewise, of `main/work/parser.ts`. */
  parserFile?: string | URL
  /** Gives the bytes of the reader's page, which every share carries. Only tests leave it out. */
  page?: () => Uint8Array
  /** Worker threads; by default one per core. With 0, jobs run on the calling thread. */
  threads?: number
  /** The calling thread has no window to serve, so it runs short jobs itself, and a small task starts no thread. */
  mayBlock?: boolean
  /** Argon2id cost of new keyrings and bundles. Only tests set it. */
  kdf?: { memoryKiB: number; passes: number }
  /** Only the vault's own folder takes a write, and not a backup or another copy until it is put into use. */
  guardsCopies?: boolean
}

export interface Engine {
  hasKeyring(): boolean
  createKeyring(passphrase: string): Promise<Session>
  unlock(passphrase: string): Promise<Session>
  /** A reader's session whose keys are in memory only. */
  admitGuest(): Session
  /** The SHA-256 of the reader's page. */
  pageDigest(): string
  savePage(file: string): Promise<{ file: string; sha256: string }>
  /** The id of the vault in a folder, or null if there is none. Needs no key. */
  identify(path: string): Promise<string | null>
  /** The id of the backup or share in a folder, if it is one. */
  copyIdAt(path: string): Promise<string | undefined>
  /** Replaces what is damaged or missing in one copy from another, with no key. One sentence for each thing done. */
  mend(path: string, from: string, task?: Task): Promise<string[]>
  /** Whether the path is a new or empty folder, as a new vault needs. */
  isVacant(path: string): Promise<boolean>
  /** Checks signature and hashes with no key. A vault with another id than `vaultId` is `damaged`. */
  verify(path: string, options?: { vaultId?: string }, task?: Task): Promise<VerifyResult>
  /** Starts the walk that `add` would make, so that it runs beside `unlock`. `add` reports its errors. */
  survey(vault: string, sources: string[], options: WalkOptions): Survey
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

export interface NewKeys {
  vaultId: string
  recoveryPhrase: string
}

/** What is saved in the folders of decrypted copies, which `Vault.noteOpened` has made known. */
export interface Keeper {
  /** Seals `folder/name` into the profile. Undefined if it is still being written, or the folder is not known. */
  keep(folder: string, name: string): Promise<KeptFile['kind'] | undefined>
  /** The file has another name now. If it was only saved beside the copy, what was kept of it goes too. */
  dropBeside(folder: string, name: string): Promise<void>
  knownFolders(): string[]
  forgetFolder(folder: string): void
  list(): KeptFile[]
  read(id: string): AsyncIterable<Uint8Array>
  discard(id: string): Promise<void>
}

/** An unlocked keyring. */
export interface Session {
  readonly keeper: Keeper
  /** A guest can own no vault. */
  readonly isGuest: boolean
  /** Creates the keyring, with the guest's keys in it. */
  remember(passphrase: string): Promise<void>
  createVault(path: string, options: NewVault): Promise<NewKeys>
  /** Fails with `no-access` when the keyring holds nothing for this vault. `hasMoved` says that the vault is now kept there. */
  open(path: string, options?: { hasMoved?: boolean }): Promise<Vault>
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
  /** The desk holds what the app puts by for later, sealed in the keyring. Undefined takes it away. */
  putOnDesk(name: string, value: object | undefined): void
  fromDesk(name: string): object | undefined
  changePassphrase(passphrase: string): Promise<void>
  /** Cancels running work, closes every vault and drops the keys. Later calls fail with `locked`. */
  lock(): Promise<void>
}

/** What can be asked of a vault with no file system. Each call first picks up commits that were made since the last one. */
export interface Readable {
  readonly path: string
  readonly vaultId: string
  readonly role: 'owner' | 'reader'

  status(): Promise<VaultStatus>
  /** The notices of `status` alone, which cost no planning. */
  notices(): Promise<Notice[]>
  /** Every readable file at or below `path`, by path. */
  list(path?: string): Promise<FileInfo[]>
  browse(query: BrowseQuery): Promise<BrowsePage>
  /** For a reader: what `browse` has listed so far no longer counts as new. */
  beginVisit(): void
  /** Looks inside the files at or below `folder`. Only the owner may give `asUser`. */
  search(text: string, within?: { folder?: string; asUser?: string }, task?: Task): Promise<SearchResult>
  stat(path: string): Promise<FileInfo>
  /** The path and size of a file, an attachment, or for the owner a version. */
  describe(file: Viewable): Promise<{ path: string; size: number }>
  /** Yields only bytes that were checked against the signed root. */
  read(file: Viewable, range?: { offset?: number; length?: number }): AsyncIterable<Uint8Array>
  /** A range that fits into memory. */
  readBytes(file: Viewable, range: { offset?: number; length: number }): Promise<Uint8Array>
  preview(file: Viewable, task?: Task): Promise<PreviewKind>
  close(): void
}

/** One copy of a vault on disk. */
export interface Vault extends Readable {
  /** Paths that a person typed, as the vault spells them: with its accents, and on Windows with slashes. */
  locate(typed: readonly string[]): Promise<string[]>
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
  /** Call it before writing a decrypted copy, so that what is saved there finds its way back. */
  noteOpened(path: string, copy: { folder: string; name: string }): Promise<void>
  /** Where a copy of the file's present contents was written, if one was. */
  findOpened(path: string): Promise<{ folder: string; name: string } | undefined>
  /** A reader seals files for the owner. */
  reply(sources: string[], out: string, task?: Task): Promise<SentReply>

  // The rest fails with `not-owner` for a reader.

  add(sources: string[], options: AddOptions & { survey?: Survey }, task?: Task): Promise<AddResult>
  outline(sources: string[], options: WalkOptions, task?: Task): Promise<OutlineItem[]>
  /** Reads the remembered sources again. With `path`, it changes only what lies at or below that. */
  update(options?: UpdateOptions & { path?: string }, task?: Task): Promise<AddResult>
  sources(): Promise<Source[]>
  forgetSource(path: string): Promise<void>
  rules(): Promise<RuleInfo[]>
  /** With `forever`, nothing goes into the history, and `copies` are as in an `EraseResult`. */
  remove(
    paths: string[],
    options?: { forever?: boolean },
    task?: Task,
  ): Promise<{ removed: number; copies?: string[] }>
  /** Renames one file or folder, or moves any number into `to`, if that is a folder. */
  move(from: string[], to: string, options?: MoveOptions, task?: Task): Promise<MoveResult>
  relabel(paths: string[], label: string, options?: RelabelOptions, task?: Task): Promise<RelabelResult>
  makeFolder(path: string, label?: string, task?: Task): Promise<void>
  /** Fails with `label-needed` unless it is an edit of a file that is still there, or `label` is given. */
  storeKept(id: string, label?: string, task?: Task): Promise<FileChange>

  /** The last change to files, if it can be undone. */
  lastChange(): Promise<ChangeInfo | undefined>
  /** With an `id`, that must be the last change. Without, relabels are passed over. */
  undo(id?: string, task?: Task): Promise<UndoResult>
  /** Newest first. Those of the files that are at or below `path`, or were when the version ended. */
  versions(path?: string): Promise<VersionInfo[]>
  /** Fails with `label-needed` where no label follows and none is given. */
  restoreVersions(ids: string[], label?: string, task?: Task): Promise<{ changes: FileChange[] }>
  /** With neither `path` nor `ids`, erases the whole history. */
  eraseVersions(which: { path?: string; ids?: string[] }, task?: Task): Promise<EraseResult>
  /** With 0, the history is erased at once. */
  keepHistory(days: number, task?: Task): Promise<EraseResult>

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
  postRenewals(task?: Task): Promise<PostResult>
  /** With `isGlance`, the files' contents are not checked. */
  showReply(file: string, options?: { isGlance?: boolean }, task?: Task): Promise<ReplyInfo>
  acceptReply(file: string, options: AcceptOptions, task?: Task): Promise<AcceptResult>
  accessReport(): Promise<AccessReport>
  /** Oldest first. */
  log(): Promise<LogRecord[]>

  share(users: string[], folder: string, options?: ShareOptions, task?: Task): Promise<ShareResult>
  shareZip(users: string[], file: string, options?: ShareOptions, task?: Task): Promise<ShareResult>
  clearShare(folder: string, task?: Task): Promise<ShareResult['leaving']>
  backup(folder: string, options?: CopyOptions, task?: Task): Promise<CopyResult>
  copies(): Promise<CopyInfo[]>
  forgetCopy(id: string): Promise<void>
  /** Brings this copy up to a newer one that descends from it. */
  catchUp(from: string, task?: Task): Promise<CopyResult>
  /** Takes files from a backup, as `restoreVersions` does from the history. */
  take(from: string, paths: string[], label?: string, task?: Task): Promise<{ changes: FileChange[] }>
  summary(): Promise<CopySummary>
  /** Makes this copy the vault itself, with no change of keys. */
  confirmNewest(): Promise<void>
  /** Writes the vault anew under another owner key. The caller has shown `summary` to the owner. */
  rekey(out: string, options?: RekeyOptions, task?: Task): Promise<NewKeys>
  /** The caller has shown `summary` to the owner. */
  restore(options?: RestoreOptions, task?: Task): Promise<RestoreResult>
  repair(options?: RepairOptions, task?: Task): Promise<RepairResult>
}
