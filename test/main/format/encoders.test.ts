/** The vectors fix what the decoders accept. These fix what the encoders write. */
import { expect, test } from 'vitest'
import { armour } from '../../../main/format/armour.ts'
import { decodeHead, decodePage, encodeHead, encodePage } from '../../../main/format/catalog.ts'
import { DEFAULT_COST, newKdf } from '../../../main/format/kdf.ts'
import { newSealing, objectKey } from '../../../main/format/object.ts'
import { decodeRoot, encodeRoot } from '../../../main/format/root.ts'
import { seal, unseal } from '../../../main/format/sealed.ts'
import { ownerKeys } from '../../../main/format/signature.ts'
import { sealObject } from '../../format/forge.ts'
import * as s from '../../format/spell.ts'

test.each([
  ['full', {}],
  [
    'partial',
    { flags: 1, ancestors: s.list([s.varint(300), s.id(9)]), ownerState: s.list(s.tag(2), s.tag(3)) },
  ],
])('a %s root is written in order, whatever order it is given in', (_, changes) => {
  const root = decodeRoot(s.root(changes))
  const shuffled = {
    objects: new Map([...root.objects].reverse()),
    withheld: new Set([...root.withheld].reverse()),
  }
  expect(Buffer.from(encodeRoot({ ...root, ...shuffled }, ownerKeys(s.id(0))))).toEqual(s.root(changes))
})

test('a head is written as it was read, and a page of format 1 loses nothing in format 2', () => {
  const shared = s.file({ path: s.text('b'), offset: 95, packs: s.list(0, 1) })
  const page = s.page({ entries: s.list(s.file(), shared, [s.text('c'), 1, s.f64(-1), 0]) })
  expect(decodePage(encodePage(decodePage(page)))).toEqual(decodePage(page))
  expect(Buffer.from(encodeHead(decodeHead(s.head())))).toEqual(s.head())
})

test('an object and armour are written as the document spells them', () => {
  const chunks = [s.fill(2 ** 14, 1), s.fill(5, 2)]
  const { id, bytes } = s.object(chunks)
  const salt = bytes.subarray(12, 44)
  const key = objectKey(s.OBJECT_K, salt, s.hex(s.OWNER.vaultId), 'pack')
  const sizes = { chunkBytes: 2 ** 14, length: 2 ** 14 + 5 }
  expect(sealObject({ kind: 'pack', salt, key }, s.bytes(chunks), sizes)).toEqual({ id, bytes })
  expect(armour(s.sealedBundle())).toBe(s.armoured())
})

test('every object, seal and passphrase key draws a new salt', () => {
  const key = s.id(1)
  const [first, second] = [0, 1].map(() => seal(key, s.tag(1), s.bytes('same')))
  expect(first.subarray(0, 32)).not.toEqual(second.subarray(0, 32))
  expect(first.subarray(32, 44)).not.toEqual(second.subarray(32, 44))
  expect(s.hex(unseal(key, s.tag(1), second))).toBe(s.hex('same'))
  expect(newSealing(key, s.hex(key), 'pack').key).not.toEqual(newSealing(key, s.hex(key), 'pack').key)
  expect(newKdf(DEFAULT_COST).salt).not.toEqual(newKdf(DEFAULT_COST).salt)
  expect(newKdf(DEFAULT_COST)).toMatchObject({ memoryKiB: 65_536, passes: 3 })
})
