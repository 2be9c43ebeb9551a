/** Vectors of the roots and pages of format 2. Each kind maps a name to [input, outcome]. */
import * as s from '../spell.ts'
import { bytes, f64, hex, id, list, OWNER, tag, text, varint } from '../spell.ts'

const valid = (input: Buffer, outcome: unknown) => [{ bytes: hex(input) }, outcome]
const refused = (input: Buffer, error = 'damaged') => valid(input, { error })
const byId = (...values: number[]) => Object.fromEntries(values.map((value, at) => [hex(id(at + 1)), value]))

function validRoot(input: Buffer, changes = {}) {
  return valid(input, {
    vaultId: hex(OWNER.vaultId),
    hash: hex(s.sha256(input)),
    format: 2,
    prf: 'hmac-sha256',
    generation: 300,
    ancestors: [{ generation: 299, hash: hex(id(0xaa)) }],
    catalogs: { [hex(tag(1))]: [hex(id(1)), hex(id(2))] },
    ownerState: [hex(id(3)), hex(id(4))],
    withheld: [],
    objects: byId(1116, 1116, 1116, 1116),
    born: byId(300, 300, 299, 0),
    renewals: { [hex(tag(0xf0))]: hex('sealed') },
    ...changes,
  })
}

const slots = (...slots: number[]) => ({ renewals: list(...slots.map((slot) => [tag(slot), text()])) })
const root = {
  full: validRoot(s.root2()),
  'no renewals': validRoot(s.root2(slots()), { renewals: {} }),
  partial: validRoot(
    s.root2({ flags: 1, ownerState: list(tag(2)), ancestors: list([varint(300), id(0xbb)]) }),
    {
      ancestors: [{ generation: 300, hash: hex(id(0xbb)) }],
      ownerState: null,
      withheld: [hex(tag(2))],
    },
  ),
  'of format 1': validRoot(s.root(), { format: 1, born: {}, renewals: {} }),
  'version 3': refused(bytes('KGRT', 3), 'newer-format'),
  'the fields of format 1 under version 2': refused(s.root({ version: 2 })),
  'the fields of format 2 under version 1': refused(s.root2({ version: 1 })),
  'an object from before the first generation': refused(s.root2({ objects: s.aged(0, 0, 0, 301) })),
  'slots out of order': refused(s.root2(slots(2, 1))),
  'a slot twice': refused(s.root2(slots(1, 1))),
  'a renewal longer than the root': refused(s.root2({ renewals: list([tag(1), varint(1000)]) })),
  'an extra byte': refused(s.root2({ extra: 0 })),
}

const FILE = {
  path: 'a',
  folder: false,
  implied: false,
  mtimeMs: 1_700_000_000_000.5,
  mode: 0o644,
  id: 2 ** 48 - 1,
  changed: 22,
  origin: 33,
  size: 10,
  contentId: 44,
  edited: 55,
  changedIn: 300,
  extents: [{ id: hex(id(1)), ownKey: false, keying: hex(id(0x51)), offset: 0, length: 10 }],
}
const FOLDER = { ...FILE, folder: true, size: 0, contentId: 0, edited: 0, changedIn: 0, extents: [] }
const UNMARKED = { id: 0, changed: 0, origin: 0, edited: 0, changedIn: 0 }
const OLD_ID = 0x070707070707
const page = {
  'a file': valid(s.page2(s.file2()), [FILE]),
  'a folder': valid(s.page2(s.folder2()), [FOLDER]),
  'an implied folder, whose ids count as 0, and its file': valid(
    s.page2(s.folder2({ kind: 2 }), s.file2({ path: text('a/b') })),
    [
      { ...FOLDER, ...UNMARKED, implied: true },
      { ...FILE, path: 'a/b' },
    ],
  ),
  'changed in the last generation': valid(s.page2(s.file2({ changedIn: varint(2 ** 48) })), [
    { ...FILE, changedIn: 2 ** 48 },
  ]),
  'of format 1': valid(s.page(), [{ ...FILE, ...UNMARKED, id: OLD_ID, contentId: OLD_ID }]),
  'changed in a generation above the limit': refused(s.page2(s.file2({ changedIn: varint(2 ** 48 + 1) }))),
  'kind 3': refused(s.page2(s.folder2({ kind: 3 }))),
  'a folder that is also implied': refused(s.page2(s.folder2(), s.folder2({ kind: 2 }))),
  'an entry of format 1': refused(s.page2(s.file())),
  'an entry of format 2 under type 2': refused(s.page({ entries: list(s.file2()) })),
  'the type of the history': refused(s.versions(s.version())),
  'an extra byte': refused(bytes(s.page2(s.file2()), 0)),
}

const VERSION = {
  ...FILE,
  versionId: 66,
  labelId: 'l1',
  ruleLabelId: 'l2',
  ending: 'replaced',
  endedBy: 77,
  endedAtMs: 1_800_000_000_000,
}
const versions = {
  replaced: valid(s.versions(s.version()), [VERSION]),
  'removed, where no rule applied': valid(s.versions(s.version({ ending: 1, rule: text() })), [
    { ...VERSION, ending: 'removed', ruleLabelId: '' },
  ]),
  'paths in any order, and twice': valid(
    s.versions(s.version({ file: s.file2({ path: text('b') }) }), s.version(), s.version()),
    [{ ...VERSION, path: 'b' }, VERSION, VERSION],
  ),
  'a folder': refused(s.versions(s.version({ file: s.folder2() }))),
  'ending 2': refused(s.versions(s.version({ ending: 2 }))),
  'an impossible date': refused(s.versions(s.version({ at: f64(Infinity) }))),
  'a path of ..': refused(s.versions(s.version({ file: s.file2({ path: text('..') }) }))),
  'the type of a catalog': refused(s.page2(s.version())),
  'an extra byte': refused(s.versions(s.version({ extra: 0 }))),
}

export const STRUCTURE_VECTORS = { root, page, versions }
