import { expect, test } from 'vitest'
import { FAIR, strengthOf } from '../../shared/strength.ts'

test.each(['Buchhalterin1987', 'Kanzlei-Nordufer 2026!', '2019NorduferKanzlei'])(
  '%s, a name and a year, is weak',
  (text) => {
    expect(strengthOf(text)).toBeLessThan(FAIR)
  },
)

test('unrelated words are strong, with or without a year', () => {
  for (const text of ['oak pencil river velvet', 'oak pencil river velvet 1987'])
    expect(strengthOf(text)).toBe(4)
})

test("the vault's and the user's names count for little", () => {
  const text = 'NorduferKanzlei'
  expect(strengthOf(text)).toBeGreaterThan(FAIR)
  expect(strengthOf(text, ['Kanzlei Nordufer'])).toBeLessThan(FAIR)
})
