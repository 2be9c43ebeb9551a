/** What a keyring remembers. Every record is named by a vault id, a journal of a copy also by its folder. */
import type { Source } from '../../shared/vault.ts'
import type { RootRef } from '../format/root.ts'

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
  sources: Source[]
}

export type RecordKind = keyof Remembered
