/** The jobs of reading, as the page runs them. */
import { faultOfTwins, objectName } from '../format/object-faults.ts'
import { objectKey, unframeRecord } from '../format/object.ts'
import { type Failure, failureOf } from '../io/errors.ts'
import { passphraseKey } from '../keyring/argon2-wasm.ts'
import type { ReadJob } from '../read/access.ts'
import type { JobInput, JobOutput } from '../work/jobs.ts'
import type { Workers } from '../work/work.ts'
import type { FolderInPage } from './folder.ts'

type Jobs = { [N in ReadJob]: (input: JobInput<N>) => Promise<JobOutput<N>> }

export function workersInPage(folders: Map<string, FolderInPage>): Workers<ReadJob> {
  const jobs: Jobs = {
    passphraseKey,
    scanRoots: ({ vault }) => folders.get(vault)!.scanRoots(),
    listRoots: async (place) => (await jobs.scanRoots(place)).listing,
    // The page keeps no pin, so no root has to outlast a power cut.
    syncRoots: async () => undefined,
    takeInventory: async ({ vault }) => folders.get(vault)!.inventory,
    readPack: ({ vault, part: { pack, offset, length } }) =>
      folders.get(vault)!.withObject(pack.id, (object) => object.read(pack.key, offset, length)),
    readRecords: ({ vault, vaultId, kind, records }) =>
      Promise.all(
        records.map(async ({ key, twins }) => {
          const failures: Failure[] = []
          for (const id of twins) {
            try {
              return await folders.get(vault)!.withObject(id, async (object) => {
                const { salt, length } = object.header
                return unframeRecord(
                  await object.read(objectKey(key, salt, vaultId, kind), 0, length),
                  objectName(id),
                )
              })
            } catch (error) {
              failures.push(failureOf(error, `read the vault ${vault}`))
            }
          }
          return faultOfTwins(failures)
        }),
      ),
  }
  return {
    run: (name, input) => jobs[name](input),
    width: 4,
    async rest() {
      for (const folder of folders.values()) folder.forgetPlaintext()
    },
  }
}
