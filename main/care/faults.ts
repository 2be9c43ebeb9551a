/** Reading every object back, and working out what the faulty ones cost. */
import { KeygroveError } from '../../shared/errors.ts'
import { batches, sum } from '../../shared/lists.ts'
import type { Twins } from '../format/bytes.ts'
import { type Entry, extentsOf } from '../format/entry.ts'
import { pagesOf } from '../format/owner-state.ts'
import type { View } from '../read/copy.ts'
import type { ObjectFault } from '../store/check.ts'
import type { Work } from '../work/work.ts'

export const OBJECTS_PER_JOB = 16
export const BYTES_PER_JOB = 8 * 1024 * 1024

export type Faults = Map<string, ObjectFault>

/** `objects` maps ids to sizes. A file that is withheld stops all but a check that `onlyReports`. */
export async function findFaults(
  work: Work,
  vault: string,
  objects: ReadonlyMap<string, number>,
  onlyReports = false,
): Promise<Faults> {
  const faults: Faults = new Map()
  if (objects.size === 0) return faults
  const count = work.phase(
    'verify',
    'bytes',
    sum(objects.values(), (size) => size),
  )
  await work.each(
    batches(objects, OBJECTS_PER_JOB, BYTES_PER_JOB, ([, size]) => size),
    async (batch) => {
      for (const fault of await work.run('checkObjects', { vault, ids: batch.map(([id]) => id) })) {
        if (fault.isWithheld && !onlyReports)
          throw new KeygroveError(
            'io',
            `${fault.message} It may be whole, so nothing is dropped; if it is lost for good, delete it and repair again.`,
          )
        faults.set(fault.id, fault)
      }
      count(sum(batch, ([, size]) => size))
    },
  )
  return faults
}

/** The ids of the packs in which some of the entry's own bytes are lost. */
export function lostIn(entry: Entry, faults: Faults): string[] {
  if (!entry.packs.some((pack) => faults.has(pack.id))) return []
  return extentsOf(entry)
    .filter(({ pack, offset, length }) =>
      faults.get(pack.id)?.lost.some(([from, to]) => from < offset + length && offset < to),
    )
    .map(({ pack }) => pack.id)
}

/** How a report names a file, or one of its versions in the history. */
export function nameInReport(entry: Entry): string {
  return 'versionId' in entry ? `${entry.path} (an earlier version)` : entry.path
}

/** For each faulty pack that the entries use, the files that it costs. */
export function affectedFiles(entries: readonly Entry[], faults: Faults): Map<string, string[]> {
  const affected = new Map<string, string[]>()
  for (const entry of faults.size > 0 ? entries : []) {
    for (const { id } of entry.packs) if (faults.has(id) && !affected.has(id)) affected.set(id, [])
    for (const id of lostIn(entry, faults)) affected.get(id)!.push(nameInReport(entry))
  }
  return affected
}

/** Each record object that the view knows of, with its twin. */
export function twinsOf({ root, catalogs, owner }: Pick<View, 'root'> & Partial<View>): Map<string, string> {
  const pairs: Twins[] = [
    ...root.catalogs.values(),
    ...(root.ownerState ? [root.ownerState] : []),
    ...(catalogs?.all ?? []).flatMap(({ head }) => head.pages.map((page) => page.twins)),
    ...(owner ? pagesOf(owner.head) : []),
  ]
  return new Map(
    pairs.flatMap(([a, b]): Twins[] => [
      [a, b],
      [b, a],
    ]),
  )
}
