import { expect, test } from 'vitest'
import { addSample, paceOf } from '../../../renderer/lib/pace.ts'

const samplesOf = (amounts) =>
  amounts.map((done, second) => ({ at: second * 1000, done })).reduce(addSample, [])

test('the pace follows the last seconds, not a fast start', () => {
  const samples = samplesOf([0, ...Array.from({ length: 10 }, (_, second) => 1000 + second * 10)])
  expect(paceOf(samples, 1190)).toEqual({ perSecond: 10, secondsLeft: 10 })
  expect(paceOf(samples, 0)).toEqual({ perSecond: 10, secondsLeft: null })
})

test.each([[[]], [[5]], [[5, 5]], [[5, 9, 2]]])('%j has no pace yet', (amounts) => {
  expect(paceOf(samplesOf(amounts), 100)).toBeNull()
})
