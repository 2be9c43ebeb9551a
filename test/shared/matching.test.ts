import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { excerptOf, fold, matchesIn, patternOf } from '../../shared/matching.ts'

const found = (text, typed) => [...matchesIn(text, patternOf(typed))].map((place) => text.slice(...place))

test.each([
  ['Ein CAFÉ, ein cafe\u0301.', 'cafe', ['CAFÉ', 'cafe\u0301']],
  ['Hauptstraße, HAUPTSTRASSE', 'hauptstrasse', ['Hauptstraße', 'HAUPTSTRASSE']],
  ['the ﬁnal oﬀer', 'final offer', ['ﬁnal oﬀer']],
  ['Łódź, Søren, İzmir', 'lodz, soren, izmir', ['Łódź, Søren, İzmir']],
  ['ΟΔΌΣ', 'οδος', ['ΟΔΌΣ']],
  ['the tenant’s notice\n  period', "tenant's notice period", ['tenant’s notice\n  period']],
  [
    'an agree-\nment, well-\nknown, ter\u00admin',
    'agreement, well-known, termin',
    ['agree-\nment, well-\nknown, ter\u00admin'],
  ],
  ['😀 契約書 😀', '契約', ['契約']],
  ['a.c abc (a+)$ \\d', '(a+)$ \\d', ['(a+)$ \\d']],
  ['a.c abc', 'a.c', ['a.c']],
  ['noticeperiod', 'notice period', []],
])('in %j, %j is found as it is written', (text, typed, expected) => {
  expect(found(text, typed)).toEqual(expected)
})

test('blank text is no pattern', () => {
  expect([patternOf(''), patternOf(' \n\u0301')]).toEqual([undefined, undefined])
})

test('a word is found in its place amid any text, and the excerpt marks it', () => {
  const noise = fc.string({ unit: 'grapheme', maxLength: 150 }).filter((text) => !fold(text).includes('q'))
  const property = fc.property(noise, noise, (before, after) => {
    const text = `${before} Qüß ${after}`
    const [place] = matchesIn(text, patternOf('quss'))
    expect(place[0]).toBe(before.length + 1)
    const { excerpt, match } = excerptOf(text, place)
    expect([excerpt.slice(...match), excerpt.isWellFormed(), excerpt.length < 150]).toEqual([
      'Qüß',
      true,
      true,
    ])
  })
  fc.assert(property, { seed: 20_261_224 })
})
