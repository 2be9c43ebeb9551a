/** Sets of small integers, 32 to a word. Members are ranks: positions in a poset's linear extension. */
export type Bits = Int32Array

export function newBits(size: number): Bits {
  return new Int32Array((size + 31) >>> 5)
}

export function hasBit(bits: Bits, i: number): boolean {
  return (bits[i >>> 5]! & (1 << i)) !== 0
}

export function setBit(bits: Bits, i: number): void {
  bits[i >>> 5]! |= 1 << i
}

export function clearBit(bits: Bits, i: number): void {
  bits[i >>> 5]! &= ~(1 << i)
}

/** The position of the lowest one in a word that is not zero. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word)
}

/** Adds `source`, which has no member before `first`, to `target`. */
export function addAll(target: Bits, source: Bits, first: number): void {
  for (let w = first >>> 5; w < source.length; w++) target[w]! |= source[w]!
}

export function countBits(bits: Bits): number {
  let count = 0
  for (let w = 0; w < bits.length; w++) {
    const pairs = bits[w]! - ((bits[w]! >>> 1) & 0x55555555)
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
  }
  return count
}
