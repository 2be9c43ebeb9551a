import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { ByteReader, ByteWriter } from '../../../main/format/bytes.ts'

test('what is written is read back, across any growth of the buffer', () => {
  const row = fc.record({
    number: fc.integer({ min: 0, max: 2 ** 52 }),
    id: fc.integer({ min: 0, max: 2 ** 48 - 1 }),
    time: fc.double(),
    text: fc.string({ unit: 'binary', maxLength: 600, size: 'max' }),
  })
  const property = fc.property(fc.array(row), (rows) => {
    const writer = new ByteWriter()
    writer.list(rows, ({ number, id, time, text }) => writer.varint(number).u48(id).f64(time).text(text))
    const reader = new ByteReader(writer.finish(), 'It')
    const read = () => ({
      number: reader.varint(2 ** 52),
      id: reader.u48(),
      time: reader.f64(),
      text: reader.text(2400),
    })
    expect(reader.list(rows.length, read)).toEqual(rows)
    reader.end()
  })
  return fc.assert(property, { seed: 1 })
})

test('a varint that never ends is refused', () => {
  expect(() => new ByteReader(Buffer.alloc(1000, 0x80), 'It').varint(2 ** 52)).toThrow('above its limit')
})

test('a reader of a view sees nothing beyond it, and hands out copies', () => {
  const whole = Uint8Array.of(1, 2, 3, 4)
  const reader = new ByteReader(whole.subarray(1, 3), 'It')
  const read = reader.bytes(2)
  whole.fill(0)
  expect([...read]).toEqual([2, 3])
  expect(() => reader.u8()).toThrow('It is damaged or forged: it ends too early.')
})
