import { expect, test } from 'vitest'
import { encodeJson } from '../../../main/format/json.ts'
import { decodeOwnerHead, decodeOwnerPage } from '../../../main/format/owner-state.ts'

const LABEL = {
  id: '1',
  name: 'Staff',
  reads: [],
  tag: '0'.repeat(32),
  parent: null,
  secret: 'ab'.repeat(32),
}
const [A, B, C] = ['a', 'b', 'c'].map((digit) => digit.repeat(64))
const HEAD = {
  name: 'Office',
  strategy: 'tree',
  exported: false,
  keyGeneration: 1,
  changedAt: '',
  labels: [[A, B]],
  users: [],
  exposed: [],
  log: [],
}

test('an unknown member does no harm', () => {
  expect(decodeOwnerPage('labels', encodeJson([{ ...LABEL, colour: 'green' }]))).toMatchObject([LABEL])
  expect(decodeOwnerHead(encodeJson({ ...HEAD, colour: 'green' }))).toMatchObject(HEAD)
})

test.each([
  ['is cut short', encodeJson([LABEL]).subarray(0, -3)],
  ['has a secret in capitals', encodeJson([{ ...LABEL, secret: LABEL.secret.toUpperCase() }])],
  ['is not an array', encodeJson(LABEL)],
])('a page that %s is damaged, and is not quoted', (_, bytes) => {
  expect(() => decodeOwnerPage('labels', bytes)).toThrow(
    /^The owner's record is damaged or forged: [a-zA-Z ]{1,30}\.$/,
  )
})

test('a head may not name an object twice', () => {
  expect(() => decodeOwnerHead(encodeJson({ ...HEAD, log: [[C, B]] }))).toThrow('points to a part twice')
})
