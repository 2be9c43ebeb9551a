/** Mutations of valid bytes, for the fuzz tests. */
import * as fc from 'fast-check'
import { bytes, varint } from './spell.ts'

const EDGES = [0, 1, 2, 0x2e, 0x2f, 0x7f, 0x80, 0xff].map((byte) => bytes(byte))
const COUNTS = [8193, 2 ** 24, 2 ** 32, 2 ** 53].map((count) => bytes(varint(count)))
const PLACE = fc.noBias(fc.nat(100_000))

/** Up to three edits. Most replace one byte, which leaves the rest of a structure in step. */
export const EDITS = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: fc.tuple(PLACE, fc.constant(1), fc.constantFrom(...EDGES)) },
    { weight: 3, arbitrary: fc.tuple(PLACE, fc.constant(1), fc.uint8Array({ minLength: 1, maxLength: 1 })) },
    fc.tuple(PLACE, fc.nat(40), fc.oneof(fc.uint8Array({ maxLength: 8 }), fc.constantFrom(...COUNTS))),
  ),
  { minLength: 1, maxLength: 3 },
)

export function edited(sample: Uint8Array, edits) {
  return edits.reduce((input, [place, cut, insert]) => {
    const at = place % (input.length + 1)
    return bytes(input.subarray(0, at), insert, input.subarray(at + cut))
  }, sample)
}

export const mutated = (...samples: Uint8Array[]) =>
  fc.tuple(fc.constantFrom(...samples), EDITS).map(([sample, edits]) => edited(sample, edits))
