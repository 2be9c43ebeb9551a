import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseJson } from '../../main/input/json.ts'
import { normalisePolicy, parsePolicy } from '../../main/input/policy.ts'
import { parseSecret } from '../../main/input/secret.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { savedForms, sheetData, workbook } from '../main/input/forms.ts'
import { usersOf } from '../main/tables/support.ts'

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 300), seed: 20_260_301 }
const LABELS = ['Board', 'Risk, Audit', 'Café']
const POLICY = JSON.stringify({
  labels: LABELS.map((name, n) => ({ id: `${n}`, name, reads: LABELS.slice(n + 1) })),
  users: [{ name: 'chair', labels: ['Board'] }],
})
const TABLE = 'Staff\nname,labels\nchair,Board\nauditor,"Risk, Audit; Café"\n'
const SHEET = sheetData([
  ['name', 'labels'],
  ['chair', 'Board'],
  [7, 'Café'],
])

/** A sample with a few stretches replaced by random bytes or by punctuation that its parser acts on. */
function mutated(samples: Buffer[]) {
  const punctuation = fc.constantFrom(...'",;|\t\n{}[]:\\/<>&=0-9').map((char) => Buffer.from(char))
  const edit = fc.tuple(fc.nat(5000), fc.nat(6), fc.oneof(fc.uint8Array({ maxLength: 4 }), punctuation))
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) =>
      edits.reduce((bytes, [place, cut, insert]) => {
        const at = place % (bytes.length + 1)
        return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + cut)])
      }, sample),
    )
}

const formsOf = (text: string) => savedForms(text).map(({ bytes }) => bytes)

/** Some inputs must be read and some refused, or a parser that always does one of the two would pass. */
async function expectOwnErrors<T>(inputs: fc.Arbitrary<T>, parser: (input: T) => unknown) {
  const outcomes = { read: 0, refused: 0 }
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await parser(input)
      outcomes.read++
    } catch (error) {
      if (!(error instanceof KeygroveError)) throw error
      outcomes.refused++
    }
  })
  await fc.assert(property, RUNS)
  expect(Math.min(outcomes.read, outcomes.refused), JSON.stringify(outcomes)).toBeGreaterThan(
    RUNS.numRuns / 100,
  )
}

/** Whatever is accepted as a table must be acceptable as the users of a policy. */
function checkTable(bytes: Uint8Array) {
  const users = usersOf(bytes, LABELS)
  expect(() => normalisePolicy({ labels: LABELS.map((name) => ({ name })), users })).not.toThrow()
}

test('a mutated policy is refused, or is stable once read', () =>
  expectOwnErrors(mutated(formsOf(POLICY)), (bytes) => {
    const policy = parsePolicy(bytes, 'policy')
    expect(() => normalisePolicy(policy)).not.toThrow()
    expect(normalisePolicy(policy)).toEqual(policy)
  }))

test('any value in any place of a policy is read or refused', () => {
  const field = fc.oneof(fc.anything(), fc.constantFrom(...LABELS), fc.subarray(LABELS))
  const item = (key: string) =>
    fc.record({ name: field, id: field, [key]: field }, { requiredKeys: ['name'] })
  const policy = fc.record({ labels: fc.array(item('reads')), users: fc.array(item('labels')) })
  const places = [
    ['labels', 1, 'name'],
    ['labels', 0, 'id'],
    ['labels', 0, 'reads'],
    ['users', 0, 'name'],
    ['users', 0, 'labels'],
  ] as const
  const nearlyValid = fc.tuple(fc.constantFrom(...places), field).map(([[list, at, key], value]) => {
    const document = JSON.parse(POLICY)
    document[list][at][key] = value
    return document
  })
  return expectOwnErrors(fc.oneof(fc.anything(), policy, nearlyValid), normalisePolicy)
})

test('valid JSON parses as JSON.parse has it', async () => {
  await fc.assert(
    fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
      expect(JSON.stringify(parseJson(text, 'file'))).toBe(JSON.stringify(JSON.parse(text)))
    }),
    RUNS,
  )
})

test('a mutated text table is read or refused', () => expectOwnErrors(mutated(formsOf(TABLE)), checkTable))

test('a mutated workbook is read or refused', () => {
  const insideTheZip = mutated([Buffer.from(SHEET)]).map((xml) => workbook({ Users: xml.toString() }))
  return expectOwnErrors(fc.oneof(mutated([workbook({ Users: SHEET })]), insideTheZip), checkTable)
})

test('any bytes as a passphrase file are read or refused', () =>
  expectOwnErrors(fc.oneof(fc.uint8Array(), mutated(formsOf('crème brûlée\n'))), (bytes) => {
    expect(parseSecret(bytes, 'passphrase file').trim()).not.toBe('')
  }))
