/** The bombs, read under a heap cap. */
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/office.ts'
import { BOMBS } from './bombs.ts'
import { Forge } from './forge.ts'

const HEAP_MIB = 192

test.each(Object.keys(BOMBS))('%s', async (name) => {
  const [forge, dir] = [new Forge(), temporaryFolder()]
  const expected = BOMBS[name](forge)
  forge.write(dir)
  const script = [`--max-old-space-size=${HEAP_MIB}`, join(import.meta.dirname, 'visit.ts')]
  const { stdout } = await promisify(execFile)(process.execPath, [...script, dir, ...Object.keys(expected)])
  const { outcomes, peakMiB } = JSON.parse(stdout)
  expect(outcomes).toEqual(expected)
  // Buffers lie outside the heap.
  expect(peakMiB).toBeLessThan(2 * HEAP_MIB)
})
