/** What a keyring remembers. Most records are named by a vault id, a journal of a copy also by its folder. */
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

export interface KnownCopy {
  kind: 'backup' | 'share'
  path: string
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

export interface Remembered {
  /** `confirmed` is false from a recovery until the owner says which copy is the newest. */
  owner: { key: string; confirmed: boolean }
  reader: {
    /** Tag to secret, from every bundle ever imported. For an owner, those of the shares made here. */
    secrets: Record<string, string>
    /** Passphrase id to words. */
    passphrases: Record<string, string>
    newest?: { user: string; keyGeneration: number; anchors: string[] }
  }
  /** The newest complete root seen. */
  pin: RootRef
  /** Objects of a write that is under way. */
  journal: string[]
  place: { name: string; path: string | null; openedAt: string | null }
  sources: RememberedSource[]
  /** For each change that can be undone, the sources that it took away and the places of those that it brought. */
  earlierSources: { commit: number; sources: RememberedSource[]; paths: string[] }[]
  copies: KnownCopy[]
  /** These two are named by a hash of the file's path on disk. */
  opened: OpenedFile
  kept: Kept
}

export type RecordKind = keyof Remembered
