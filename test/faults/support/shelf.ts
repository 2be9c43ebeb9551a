/** A small vault with known packs, for tests that damage it. */
import { randomBytes } from 'node:crypto'
import { CHUNK_BYTES } from '../../../main/format/object.ts'
import { makeOffice, temporaryFolder } from '../../support/office.ts'
import { objectsOf } from './damage.ts'
import { MEMORY } from './image.ts'
import { POLICY } from './operations.ts'

/** The staff pack has two chunks. `staff/b` lies across both, `staff/a` in the first and `staff/c` in the second. */
export const FILES: Record<string, Buffer> = {
  'board/minutes': Buffer.from('the minutes'),
  'staff/a': randomBytes(CHUNK_BYTES - 1000),
  'staff/b': randomBytes(2000),
  'staff/c': randomBytes(3000),
}
export const STAFF = ['staff/a', 'staff/b', 'staff/c']

export async function makeShelf() {
  const office = await makeOffice({ dir: temporaryFolder(MEMORY), policy: POLICY })
  await office.add('board', 'Board', { minutes: FILES['board/minutes']! })
  await office.add('staff', 'Staff', Object.fromEntries(STAFF.map((path) => [path.at(-1), FILES[path]!])))
  const [boardPack, staffPack] = objectsOf(office.path).pack.sort((a, b) => a.size - b.size)
  return { ...office, boardPack: boardPack!, staffPack: staffPack! }
}
