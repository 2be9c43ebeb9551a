/** What a keyring remembers. Most records are named by a vault id, a journal of a copy also by that copy's id. */
import type { Source } from '../../shared/files.ts'
import type { RootRef } from '../format/root.ts'

/** `label` is the id of the label that the source was last added with. A keyring of format 1 has no other member. */
export interface RememberedSource extends Source {
  /** The generations at which it became the source of its place, and at which its label was given. */
  since?: number
  labelledAt?: number
  /** The device of the source, as '', and of each folder in it on which another drive is mounted. */
  drives?: Record<string, number>
  /** Its first add was stopped part of the way. */
  unfinished?: true
}

/** A backup or a share, as it was when it was last written. */
export interface KnownCopy {
  id: string
  kind: 'backup' | 'share'
  /** The folder that holds its roots. */
  path: string
  device: number
  /** It was made where another drive's copy had been. */
  standsIn?: true
  /** `file` is the name of the user's bundle beside a share. */
  users: { id: string; name: string; file: string; passphraseId: string }[]
  generation: number
  /** Null until it has been written to its end. */
  updatedAt: string | null
  /** Those of every root that it may hold. */
  tags: string[]
  /** It has packs that were due for re-encryption. */
  exposed: boolean
  /** Of a share's catalogs and bundles. */
  digest?: string
  /** The sender's note in a share's README. */
  note?: string
}

/** The file in the vault that a decrypted copy was made from. */
export interface OpenedFile {
  vaultId: string
  path: string
  label: string
  labelId?: string
  fileId: number
  /** Of the contents that the copy was made from, or was last saved as. */
  contentId: number
  /** Where the copy is. */
  folder: string
  name: string
}

/** A file that was saved in a copy's folder. Its packs lie in the profile, under keys of their own. */
export interface Kept {
  /** Its path in that folder. */
  name: string
  opened: OpenedFile
  /** It is the copy itself, and not a file beside it. */
  isEdit: boolean
  contentId: number
  size: number
  mtimeMs: number
  packs: { id: string; length: number; key: string }[]
}

/** The newest generation at which a reader has listed a label's files. */
export interface Seen {
  tag: string
  name: string
  generation: number
}

export interface Remembered {
  /** `confirmed` is false from a recovery until the owner says which copy is the newest. */
  owner: {
    key: string
    confirmed: boolean
    /** The vault was made with this keyring, which therefore knows whether a bundle was ever exported. */
    created?: true
    /** A backup was confirmed that may have missed a removal. The next commit records that. */
    unsure?: true
    /** The vault that `rekey` made this one from, and the one that it made from this. */
    former?: { vaultId: string; generation: number; unfinished?: true }
    successor?: string
  }
  reader: {
    /** Tag to secret, from every bundle ever imported. For an owner, those of the shares made here. */
    secrets: Record<string, string>
    /** Passphrase id to words. */
    passphrases: Record<string, string>
    /** Passphrase id to personal key. A bundle of format 1 has none. */
    personalKeys?: Record<string, string>
    newest?: { user: string; keyGeneration: number; anchors: string[]; passphraseId?: string }
  }
  /** The newest complete root seen, and whether that was only in a backup. */
  pin: RootRef & { inBackup?: boolean }
  /** Objects of a write that is under way. */
  journal: string[]
  place: { name: string; path: string | null; openedAt: string | null }
  sources: RememberedSource[]
  /** For each change that can be undone, the sources that it took away and the places of those that it brought. */
  earlierSources: { commit: number; sources: RememberedSource[]; paths: string[] }[]
  copies: KnownCopy[]
  /** As of this visit, and as of the end of the one before. */
  visits: { now: Seen[]; before?: Seen[] }
  /** The app's own, under names of its own: where it was when it locked, and drafts of policies. */
  desk: object
  /** These two are named by a hash of the file's path on disk. */
  opened: OpenedFile
  kept: Kept
}

export type RecordKind = keyof Remembered
