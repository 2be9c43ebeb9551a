/** Vectors of roots, heads and pages. Each kind maps a name to [input, outcome]. */
import * as s from '../spell.ts'
import { bytes, f64, hex, id, list, listed, OWNER, tag, text, u32, varint } from '../spell.ts'

const valid = (input: Buffer, outcome: unknown) => [{ bytes: hex(input) }, outcome]
const refused = (input: Buffer, error = 'damaged') => valid(input, { error })
const ids = (...numbers: number[]) => numbers.map((byte) => hex(id(byte)))

function validRoot(input: Buffer, changes = {}) {
  return valid(input, {
    vaultId: hex(OWNER.vaultId),
    hash: hex(s.sha256(input)),
    prf: 'hmac-sha256',
    generation: 300,
    ancestors: [{ generation: 299, hash: hex(id(0xaa)) }],
    catalogs: { [hex(tag(1))]: ids(1, 2) },
    ownerState: ids(3, 4),
    withheld: [],
    objects: Object.fromEntries(ids(1, 2, 3, 4).map((each) => [each, 1116])),
    ...changes,
  })
}

/** Adds the group order to S, which a careless verifier takes for the same signature. */
function withLargeS(signed: Buffer) {
  const order = 2n ** 252n + 27742317777372353535851937790883648493n
  const sum = BigInt(`0x${hex(signed.subarray(-32).toReversed())}`) + order
  return bytes(signed.subarray(0, -32), Buffer.from(sum.toString(16).padStart(64, '0'), 'hex').reverse())
}

const PARTIAL = { flags: 1, ownerState: list(tag(2)) }
const catalogs = (...tags: number[]) => list(...tags.map((n, at) => [tag(n), id(5 + 2 * at), id(6 + 2 * at)]))
const root = {
  full: validRoot(s.root()),
  'the AES PRF': validRoot(s.root({ prf: 2 }), { prf: 'aes-256' }),
  'the last generation': validRoot(s.root({ generation: varint(2 ** 48) }), { generation: 2 ** 48 }),
  partial: validRoot(s.root({ ...PARTIAL, ancestors: list([varint(300), id(0xbb)]) }), {
    ancestors: [{ generation: 300, hash: hex(id(0xbb)) }],
    ownerState: null,
    withheld: [hex(tag(2))],
  }),
  'partial, without its full root': refused(s.root(PARTIAL)),
  'version 2': refused(bytes('KGRT', 2), 'newer-format'),
  'version 0': refused(s.root({ version: 0 })),
  'another magic': refused(s.root({ magic: 'KGOB' })),
  'changed after signing': refused(bytes(s.rootBody({ prf: 2 }), s.root().subarray(-64))),
  'signed by a stranger': refused(s.ownerOf(id(1)).sign('root', s.rootBody())),
  'signed as a bundle': refused(OWNER.sign('bundle', s.rootBody())),
  'an S above the group order': refused(withLargeS(s.root())),
  'PRF 3': refused(s.root({ prf: 3 })),
  'flags 2': refused(s.root({ flags: 2 })),
  'a generation above the limit': refused(s.root({ generation: varint(2 ** 48 + 1) })),
  'a varint that is not the shortest': refused(s.root({ generation: [0xac, 0x82, 0] })),
  'an ancestor from a later generation': refused(s.root({ generation: varint(298) })),
  'a tag of 128 bits': refused(s.root({ catalogs: list([tag(0x80), id(1), id(2)]) })),
  'tags out of order': refused(s.root({ catalogs: catalogs(2, 1), objects: listed(3, 4, 5, 6, 7, 8) })),
  'an object listed twice': refused(s.root({ objects: listed(1, 2, 3, 4, 4) })),
  'a head that is not listed': refused(s.root({ objects: listed(1, 3, 4) })),
  'one object as two heads': refused(s.root({ ownerState: [id(3), id(1)] })),
  'an object that is too large': refused(
    s.root({ objects: list(...[1, 2, 3, 4].map((n) => [id(n), u32(16_826_413)])) }),
  ),
  'a count of 2^40': refused(s.root({ objects: varint(2 ** 40) })),
  'an extra byte': refused(s.root({ extra: 0 })),
}

const HEAD = {
  name: 'Café',
  children: [hex(tag(1))],
  covers: [hex(tag(1)), hex(tag(0x7f))],
  pages: [{ twins: ids(1, 2), firstPath: 'a', entries: 3, files: 2, bytes: 500 }],
}
const withPages = (...pages: object[]) => s.head({ pages: list(...pages.map((page) => s.pageRef(page))) })
const head = {
  valid: valid(s.head(), HEAD),
  'no pages': valid(withPages(), { ...HEAD, pages: [] }),
  'the type of a page': refused(s.head({ type: 2 })),
  'a name that is not UTF-8': refused(s.head({ name: text(0xe9) })),
  'an empty page': refused(withPages({ entries: 0, files: 0 })),
  'more files than entries': refused(withPages({ files: 4 })),
  'a page of 8,193 entries': refused(withPages({ entries: varint(8193) })),
  'one first path twice': refused(withPages({}, { twins: [id(3), id(4)] })),
  'one object in two pages': refused(withPages({}, { twins: [id(3), id(2)], path: text('b') })),
  'a first path of ..': refused(withPages({ path: text('..') })),
  'an extra byte': refused(s.head({ extra: 0 })),
}

const FIRST = { id: hex(id(1)), ownKey: false, keying: hex(id(0x51)) }
const SECOND = { id: hex(id(2)), ownKey: true, keying: hex(id(0x52)) }
const FILE = {
  path: 'a',
  folder: false,
  mtimeMs: 1_700_000_000_000.5,
  mode: 0o644,
  size: 10,
  extents: [{ ...FIRST, offset: 0, length: 10 }],
}
const withFiles = (...files: object[]) => s.page({ entries: list(...files.map((file) => s.file(file))) })
const named = (...paths: string[]) => withFiles(...paths.map((path) => ({ path: text(path) })))
const validNames = (...paths: string[]) =>
  valid(
    named(...paths),
    paths.map((path) => ({ ...FILE, path })),
  )
const page = {
  'a file': valid(s.page(), [FILE]),
  'an empty file': valid(withFiles({ size: 0, packs: list() }), [{ ...FILE, size: 0, extents: [] }]),
  'an empty folder from before 1970': valid(
    s.page({ entries: list([text('a/b'), 1, f64(-1), varint(0o755)]) }),
    [{ path: 'a/b', folder: true, mtimeMs: -1, mode: 0o755, size: 0, extents: [] }],
  ),
  'a file in two packs': valid(withFiles({ offset: 96, packs: list(1, 0) }), [
    {
      ...FILE,
      extents: [
        { ...SECOND, offset: 96, length: 4 },
        { ...FIRST, offset: 0, length: 6 },
      ],
    },
  ]),
  'names that are unsafe on Windows': validNames('...', '..\\x', 'C:/x', 'NUL', 'line\nbreak'),
  'names in UTF-16 order, kept as they are': validNames(
    'e\u0301',
    '\u00e9',
    '\u{10000}',
    '\ue000',
    '\ufeffa',
    '\ufffd',
  ),
  'names in UTF-8 order': refused(named('\ue000', '\u{10000}')),
  'a path twice': refused(named('a', 'a')),
  ...Object.fromEntries(
    ['', '/a', 'a/', 'a//b', '.', 'a/./b', '..', '../a', 'a/../b', 'a\0'].map((path) => [
      `the path ${JSON.stringify(path)}`,
      refused(named(path)),
    ]),
  ),
  'an overlong UTF-8 slash': refused(withFiles({ path: text('..', 0xc0, 0xaf, 'a') })),
  'a surrogate in UTF-8': refused(withFiles({ path: text(0xed, 0xa0, 0x80) })),
  'an mtime of NaN': refused(withFiles({ mtime: f64(NaN) })),
  'a setuid mode': refused(withFiles({ mode: varint(0o4755) })),
  'folder 2': refused(withFiles({ folder: 2 })),
  'a file larger than its packs': refused(withFiles({ offset: 91 })),
  'an offset at the end of its pack': refused(withFiles({ offset: 100, packs: list(0, 1) })),
  'a pack that gives no byte': refused(withFiles({ packs: list(0, 1) })),
  'a pack twice in a file': refused(withFiles({ size: 120, packs: list(0, 0) })),
  'a pack twice in the page': refused(s.page({ packs: list(s.pack(), s.pack()) })),
  'an unknown pack': refused(withFiles({ packs: list(2) })),
  'own key 2': refused(s.page({ packs: list(s.pack({ ownKey: 2 })) })),
  'the type of a head': refused(s.page({ type: 1 })),
  'cut short': refused(s.page().subarray(0, -1)),
  'an extra byte': refused(s.page({ extra: 0 })),
}

export const STRUCTURE_VECTORS = { root, head, page }
