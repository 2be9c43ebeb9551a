/** The limits of docs/format.md. A count is followed by no items, so only a check that comes first can name it. */
import { expect, test } from 'vitest'
import { openBundle, parseBundle } from '../../../main/format/bundle.ts'
import { decodeHead, decodePage } from '../../../main/format/catalog.ts'
import { decodeHeader, newHeader } from '../../../main/format/object.ts'
import { decodeRoot } from '../../../main/format/root.ts'
import * as s from '../../format/spell.ts'
import { bytes, list, u32, varint } from '../../format/spell.ts'

const CUT = Buffer.from('cut here')
/** The structure up to and including the number in `field`. */
function upTo(structure, field: string, value: number, others = {}) {
  const whole = structure({ ...others, [field]: [varint(value), CUT] })
  return whole.subarray(0, whole.indexOf(CUT))
}

const inRoot = (field: string, others?: object) => (n: number) =>
  decodeRoot(s.OWNER.sign('root', upTo(s.rootBody, field, n, others)))
const inHead = (field: string) => (n: number) => decodeHead(upTo(s.head, field, n))
const inRef = (field: string) => (n: number) => decodeHead(s.head({ pages: list(upTo(s.pageRef, field, n)) }))
const inPage = (field: string) => (n: number) => decodePage(upTo(s.page, field, n))
const inFile = (field: string) => (n: number) => decodePage(s.page({ entries: list(upTo(s.file, field, n)) }))
const inBundle = (field: string) => (n: number) =>
  openBundle(
    parseBundle(s.armoured(s.sealedBundle(s.OWNER.sign('bundle', upTo(s.bundleBody, field, n))))),
    s.BUNDLE_KEY,
  )
const PARTIAL = { flags: 1, ancestors: list([varint(300), s.id(1)]) }

function complaint(action: () => unknown) {
  try {
    action()
  } catch (error) {
    return error.message
  }
  return ''
}

test.each([
  ['ancestors', 256, inRoot('ancestors')],
  ['catalogs', 20_000, inRoot('catalogs')],
  ['withheld tags', 20_000, inRoot('ownerState', PARTIAL)],
  ['objects', 1_500_000, inRoot('objects')],
  ["bytes of a label's name", 800, inHead('name')],
  ['children', 20_000, inHead('children')],
  ['covers', 20_000, inHead('covers')],
  ['pages', 100_000, inHead('pages')],
  ['entries claimed', 8192, inRef('entries')],
  ['bytes claimed', 2 ** 52, inRef('bytes')],
  ['packs', 250_000, inPage('packs')],
  ['bytes in a pack', 2 ** 24, (n) => decodePage(s.page({ packs: list(s.pack({ length: varint(n) })) }))],
  ['entries', 8192, inPage('entries')],
  ['bytes of a path', 8192, inFile('path')],
  ['bytes of a file', 2 ** 41, inFile('size')],
  ['bytes of offset', 2 ** 24, inFile('offset')],
  ["bytes of a vault's name", 800, inBundle('vaultName')],
  ['anchors', 20_000, inBundle('anchors')],
])('%s: %d are within the limit, and one more is refused at once', (_, limit, decode) => {
  const refusal = `above its limit of ${limit}.`
  expect(complaint(() => decode(limit))).not.toContain(refusal)
  expect(complaint(() => decode(limit + 1))).toContain(refusal)
})

test('an object holds 16 MiB and no more', () => {
  const header = (length: number) => decodeHeader(bytes('KGOB', 1, 1, 18, 0, u32(length), s.id(0)), 'It')
  expect(header(2 ** 24)).toEqual(newHeader('pack', 2 ** 24, new Uint8Array(32)))
  expect(() => header(2 ** 24 + 1)).toThrow('its header is not valid')
  expect(() => newHeader('pack', 2 ** 24 + 1, s.id(0))).toThrow(RangeError)
})

test('a key-derivation cost is judged when the header is read', () => {
  const cost = (memory: number, passes: number) => () =>
    parseBundle(s.armoured(s.sealedBundle(undefined, { memory: u32(memory), passes })))
  expect(cost(262_144, 8)().kdf).toMatchObject({ memoryKiB: 262_144, passes: 8 })
  for (const beyond of [cost(262_145, 8), cost(8, 9), cost(7, 1), cost(8, 0)])
    expect(beyond).toThrow('outside the limits')
})
