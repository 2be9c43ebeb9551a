/** Decoded catalog and owner-state records. Objects never change, so a record is read once. */
import { KeygroveError } from '../../shared/errors.ts'
import { batches } from '../../shared/lists.ts'
import { damaged, type Twins } from '../format/bytes.ts'
import type { Root } from '../format/root.ts'
import { errorOf } from '../io/errors.ts'
import type { StoredRecord } from '../store/records.ts'
import type { Reading } from './access.ts'

const RECORDS_PER_JOB = 8

/** The type is part of the cache key, so a catalog cannot pass off one kind of record as another. */
export interface RecordType<T> {
  kind: 'catalog' | 'owner'
  name: string
  decode: (bytes: Uint8Array) => T
}

/** The size that the root gives for a record, which is what limits are checked against. */
export function listedSize(root: Root, twins: Twins): number {
  const size = Math.max(...twins.map((id) => root.objects.get(id) ?? Infinity))
  if (size === Infinity) throw damaged('A record', 'it points to a part that the root does not list')
  return size
}

export class RecordCache {
  readonly #vault: string
  readonly #vaultId: string
  readonly #values = new Map<string, { type: string; value: unknown }>()

  constructor(vault: string, vaultId: string) {
    this.#vault = vault
    this.#vaultId = vaultId
  }

  /** In the order given. A record that cannot be read comes back as its error. */
  async load<T>(
    work: Reading,
    root: Root,
    type: RecordType<T>,
    wanted: StoredRecord[],
  ): Promise<(T | KeygroveError)[]> {
    const results = wanted.map(({ twins }) => {
      const cached = this.#values.get(twins[0])
      return cached?.type === type.name ? (cached.value as T | KeygroveError) : undefined
    })
    const absent = [...wanted.keys()].filter((at) => results[at] === undefined)
    await work.each(batches(absent, RECORDS_PER_JOB), async (places) => {
      const records = places.map((at) => ({ key: wanted[at]!.key, twins: wanted[at]!.twins }))
      const place = { vault: this.#vault, vaultId: this.#vaultId, kind: type.kind }
      const outcomes = await work.run('readRecords', { ...place, records })
      outcomes.forEach((outcome, index) => {
        const { twins } = records[index]!
        const result = 'code' in outcome ? errorOf(outcome) : decoded(type, outcome, listedSize(root, twins))
        if (!(result instanceof KeygroveError)) this.remember(type, twins, result)
        results[places[index]!] = result
      })
    })
    return results as (T | KeygroveError)[]
  }

  has([id]: Twins): boolean {
    return this.#values.has(id)
  }

  remember<T>(type: RecordType<T>, twins: Twins, value: T): void {
    this.#values.set(twins[0], { type: type.name, value })
  }

  keepOnly(objects: ReadonlyMap<string, unknown>): void {
    for (const id of this.#values.keys()) if (!objects.has(id)) this.#values.delete(id)
  }

  clear(): void {
    this.#values.clear()
  }
}

function decoded<T>(type: RecordType<T>, bytes: Uint8Array, limit: number): T | KeygroveError {
  if (bytes.length > limit) return damaged('A record', 'it is larger than the root says')
  try {
    return type.decode(bytes)
  } catch (error) {
    if (error instanceof KeygroveError) return error
    throw error
  }
}
