import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/office.ts'
import { readVectors } from './frozen.ts'
import { readerOutcome } from './reader/vectors.ts'
import { productOutcome } from './vectors.ts'

test.each(readVectors())('format $format, $kind: $name', (vector) => {
  expect(productOutcome(vector, temporaryFolder()), 'the product').toEqual(vector.expected)
  expect(readerOutcome(vector), 'the independent reader').toEqual(vector.expected)
})
