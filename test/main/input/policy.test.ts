import { describe, expect, test } from 'vitest'
import { normalisePolicy, parsePolicy } from '../../../main/input/policy.ts'
import { POLICY_LIMITS } from '../../../shared/policy.ts'
import { refusal, savedForms } from './forms.ts'

const POLICY = {
  labels: [
    { name: 'Trésorerie €', reads: ['All staff'] },
    { name: 'All staff', reads: [] },
  ],
  users: [{ name: 'director’s office', labels: ['Trésorerie €'] }],
}
const TEXT = JSON.stringify(POLICY, null, 2)
const parse = (text: string) => parsePolicy(Buffer.from(text), 'p.json')

describe('the same policy', () => {
  test.each(savedForms(TEXT))('saved as $form', ({ bytes }) => {
    expect(parsePolicy(bytes, 'p.json')).toEqual(POLICY)
  })

  test.each(
    Object.entries({
      'on one line': JSON.stringify(POLICY),
      'with comments': `// Our office\n${TEXT} /* end */`,
      'with trailing commas': TEXT.replace(/\]\n/g, '],\n'),
      'with keys in other case': TEXT.replaceAll('"name"', '"Name"').replace('"users"', '"USERS"'),
      'with references in other case': TEXT.replace('"All staff"', '"ALL  STAFF "'),
      'with stray spaces': TEXT.replaceAll('"name": "', '"name": " \u00a0\u200b'),
      'with decomposed accents': TEXT.normalize('NFD'),
      'with reads left out': TEXT.replace(/,\s+"reads": \[\]/, ''),
      'with remarks': TEXT.replaceAll('"name"', '"Description": "any", "name"'),
      'with reads null': TEXT.replace('[]', 'null'),
      'with a repeated reference': TEXT.replace('"All staff"', '"All staff", "all staff"'),
    }),
  )('written %s', (_form, text) => {
    expect(parse(text)).toEqual(POLICY)
  })
})

test('keeps ids, and takes names that are special to JavaScript', () => {
  const policy = {
    labels: [{ id: 'a', name: '__proto__', reads: [] }],
    users: [{ id: 'a', name: 'constructor', labels: ['__proto__'] }],
  }
  expect(parse(JSON.stringify(policy))).toEqual(policy)
})

test.each([
  ['', /^bad-input.*p\.json is empty/],
  ['{\n"labels": [\n{"name": "A"}\n{"name": "B"}]}', /^bad-input.*line 4, column 1: a comma is missing/],
  ['{"labels": [\n{“name”: "A"}]}', /^bad-input.*line 2.*straight double quotes/],
  ['{"labels": [{"name": "A"}],\n"labels": []}', /^bad-input.*repeats the key "labels" on line 2/],
  ['{"labels": [{"name": "A"}], "Labels": []}', /^bad-input.*"labels" twice/],
  ['```json\n{}\n```', /^bad-input.*line 1, column 1: it must start with \{/],
  ['[]', /^bad-input.*must be an object/],
  ['{"labels": []}', /^bad-input.*no labels/],
  ['{"lables": []}', /^bad-input.*unknown key "lables"; did you mean "labels"\?/],
  ['{"labels": [{"name": "A", "read": []}]}', /^bad-input: Label 1.*did you mean "reads"/],
  ['{"labels": [{"name": "A", "__proto__": {}}]}', /^bad-input.*unknown key "__proto__"/],
  ['{"labels": [{"name": "A", "reads": "B"}]}', /^bad-input.*"A".*not a list/],
  ['{"labels": [{"name": "A", "reads": [1]}]}', /^bad-input.*not text/],
  ['{"labels": [{"name": "A"}, {"name": " "}]}', /^bad-input: Label 2.*no name/],
  ['{"labels": [{"name": 7}]}', /^bad-input.*not text/],
  ['{"labels": [{"name": "A"}, {"name": "a "}]}', /^bad-input.*label "a" twice/],
  ['{"labels": [{"name": "A", "id": "1"}, {"name": "B", "id": "1"}]}', /^bad-input.*"B" has the same id/],
  ['{"labels": [{"name": "A\\u001b[2J"}]}', /^bad-input.*control character/],
  ['{"labels": [{"name": "A\\u202eB"}]}', /^bad-input.*control character/],
  ['{"labels": [{"name": "Staff", "reads": ["Stfaf"]}]}', /^unknown-label.*did you mean "Staff"/],
  ['{"labels": [{"name": "A"}], "users": [{"name": "u", "labels": ["B"]}]}', /^unknown-label.*"u".*"B"; add/],
  ['{"labels": [{"name": "A"}], "users": [{"name": "u"}, {"name": "U"}]}', /^bad-input.*user "U" twice/],
])('refuses %j', async (text, message) => {
  expect(await refusal(() => parse(text))).toMatch(message)
})

test('takes a policy at the limits, and refuses one beyond them', async () => {
  const named = (length: number) => Array.from({ length }, (_, n) => ({ name: `n${n}` }))
  const full = normalisePolicy({ labels: named(POLICY_LIMITS.labels), users: named(POLICY_LIMITS.users) })
  expect([full.labels.length, full.users.length]).toEqual([20_000, 200_000])
  for (const policy of [
    { labels: named(POLICY_LIMITS.labels + 1) },
    { labels: named(1), users: named(POLICY_LIMITS.users + 1) },
    { labels: [{ name: 'A', reads: Array.from({ length: POLICY_LIMITS.links + 1 }, () => 'A') }] },
    { labels: [{ name: 'x'.repeat(POLICY_LIMITS.nameLength + 1) }] },
  ]) {
    expect(await refusal(() => normalisePolicy(policy))).toMatch(/^over-limit/)
  }
})

test('refuses JSON that is built to exhaust the stack or the memory', async () => {
  const keys = Array.from({ length: 1000 }, (_, n) => `"${n}": 0`)
  for (const text of ['['.repeat(100_000), `[${'{},'.repeat(600_000)}]`, `{${keys.join()}}`]) {
    expect(await refusal(() => parse(text))).toMatch(/^over-limit/)
  }
})
