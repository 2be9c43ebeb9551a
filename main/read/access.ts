/** The two ways out of `read/`: to a vault's folder, and to the keys. The reader's page has its own of each. */
import type { RecordKind, Remembered } from '../keyring/remembered.ts'
import type { Work } from '../work/work.ts'

/** The jobs that reading may run: on roots, the inventory, records and packs, and Argon2. */
export type ReadJob =
  'listRoots' | 'scanRoots' | 'syncRoots' | 'takeInventory' | 'readRecords' | 'readPack' | 'passphraseKey'

export type Reading = Work<ReadJob>

export interface Keys {
  get<K extends RecordKind>(kind: K, name: string): Remembered[K] | undefined
  all<K extends RecordKind>(kind: K): { name: string; value: Remembered[K] }[]
  put<K extends RecordKind>(kind: K, name: string, value: Remembered[K]): void
  delete(kind: RecordKind, name: string): void
  /** No other process comes in between. */
  atomically<T>(change: () => T): T
  close(): void
}
