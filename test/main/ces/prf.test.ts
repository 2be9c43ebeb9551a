import { describe, expect, test } from 'vitest'
import { buildPoset } from '../../../main/ces/poset.ts'
import { isTag, newSecret, newTag, prfOf } from '../../../main/ces/prf.ts'
import { setUp } from '../../../main/ces/scheme.ts'
import { PRFS } from '../../../shared/policy.ts'
import { hex, refusal } from './support.ts'

const ROOT_SECRET = Buffer.from('000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f', 'hex')
const ROOT_TAG = Buffer.from('00112233445566778899aabbccddeeff', 'hex')
const CHILD_TAG = Buffer.from('7fffffffffffffffffffffffffffffff', 'hex')

// Computed with `openssl mac` and `openssl enc -aes-256-ecb -nopad`.
const VECTORS = {
  'hmac-sha256': {
    rootKey: '5375b32096586fcb78041e630dafe33644f1fc20e931ab746621a8565ff01182',
    childSecret: '6d93757040503f5d3b668814d18cd7d4b12133797ef1f0f9b91521ac8e173d86',
    childKey: '20c1433865bfc8b0570b2b5fb74c7073e94b58c320a1fa3077a8a0e2f2f57cc7',
  },
  'aes-256': {
    rootKey: '8ea2b7ca516745bfeafc49904b4960891541c6a47d2ffe781a4a79241da399ee',
    childSecret: 'e96b3fff33691eacfce5002037389a68e999e41d4ca770da5387117b5d8f57ee',
    childKey: 'ed49dfefa9be748627274f35fe5091be94ed8fc6783c704f903850ee80718bb5',
  },
}

describe.each(PRFS)('%s', (name) => {
  const prf = prfOf(name)

  test('gives the fixed secrets and keys of a root and its child', () => {
    const poset = buildPoset([[1], []])
    const { secrets, keys } = setUp(
      prf,
      poset,
      Int32Array.of(-1, 0),
      [ROOT_TAG, CHILD_TAG],
      () => ROOT_SECRET,
    )
    const found = { rootKey: hex(keys[0]), childSecret: hex(secrets[1]), childKey: hex(keys[1]) }
    expect(found).toEqual(VECTORS[name])
  })

  test('takes views at any offset of a larger buffer, and leaves them unchanged', () => {
    const before = Buffer.concat([Buffer.of(9), ROOT_SECRET, ROOT_TAG])
    const bytes = Uint8Array.from(before)
    expect(hex(prf(bytes.subarray(1, 33), bytes.subarray(33)))).toBe(VECTORS[name].rootKey)
    expect(hex(bytes)).toBe(hex(before))
  })

  test('refuses a short key, a short tag and a 128-bit tag', () => {
    expect(refusal(() => prf(ROOT_SECRET.subarray(16), ROOT_TAG)).code).toBe('damaged')
    expect(refusal(() => prf(ROOT_SECRET, ROOT_TAG.subarray(1))).code).toBe('damaged')
    expect(refusal(() => prf(ROOT_SECRET, Buffer.alloc(16, 0x80))).code).toBe('damaged')
  })
})

test('every bit of a tag is random but the first', () => {
  const tags = Array.from({ length: 200 }, newTag)
  const numbers = tags.map((tag) => BigInt('0x' + hex(tag)))
  expect(tags.every(isTag)).toBe(true)
  expect(numbers.reduce((a, b) => a | b)).toBe(2n ** 127n - 1n)
  expect(numbers.reduce((a, b) => a & b)).toBe(0n)
})

test('secrets are 32 fresh bytes', () => {
  expect(newSecret()).toHaveLength(32)
  expect(newSecret()).not.toEqual(newSecret())
})
