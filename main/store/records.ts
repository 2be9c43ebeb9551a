/** Catalog and owner-state records, each stored as twin objects. */
import type { Twins } from '../format/bytes.ts'
import { faultOfTwins, objectName } from '../format/object-faults.ts'
import { frameRecord, type Kind, newSealing, objectKey, unframeRecord } from '../format/object.ts'
import { type Failure, failureOf } from '../io/errors.ts'
import { withObject } from './object-reader.ts'
import { allEnded, fromBytes, type Staged, stageObject } from './object-writer.ts'

interface Place {
  vault: string
  vaultId: string
  kind: Kind
}

export interface StoredRecord {
  /** The label's key, or the owner state's key. */
  key: Uint8Array
  twins: Twins
}

function readRecord({ vault, vaultId, kind }: Place, key: Uint8Array, id: string): Uint8Array {
  return withObject(vault, id, (reader) => {
    const { salt, length } = reader.file.header
    const plaintext = new Uint8Array(length)
    reader.read(objectKey(key, salt, vaultId, kind), 0, plaintext)
    return unframeRecord(plaintext, objectName(id))
  })
}

export function readRecords(input: Place & { records: StoredRecord[] }): (Uint8Array | Failure)[] {
  return input.records.map(({ key, twins }) => {
    const failures: Failure[] = []
    for (const id of twins) {
      try {
        return readRecord(input, key, id)
      } catch (error) {
        failures.push(failureOf(error, `read the vault ${input.vault}`))
      }
    }
    return faultOfTwins(failures)
  })
}

export function stageRecords(
  input: Place & { records: { key: Uint8Array; bytes: Uint8Array }[] },
): Promise<Staged[][]> {
  const { vault, vaultId, kind } = input
  return allEnded(
    input.records.map(({ key, bytes }) => {
      const framed = frameRecord(bytes)
      const stage = (): Promise<Staged> =>
        stageObject(vault, newSealing(key, vaultId, kind), framed.length, fromBytes(framed))
      return allEnded([stage(), stage()])
    }),
  )
}
