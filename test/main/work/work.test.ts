import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { Pool } from '../../../main/work/pool.ts'
import { Work } from '../../../main/work/work.ts'
import { batches } from '../../../shared/lists.ts'
import { temporaryFolder, writeTree } from '../../support/office.ts'

test('after a failure no step starts, and the error waits for those under way', async () => {
  const events: string[] = []
  const running = new Work(new Pool(1)).each([0, 1, 2, 3], async (item) => {
    events.push(`start ${item}`)
    if (item === 0) throw new Error('first')
    await setImmediate()
    events.push(`end ${item}`)
  })
  await expect(running).rejects.toThrow('first')
  expect(events).toEqual(['start 0', 'start 1', 'end 1'])
})

test('a batch closes at its count or its weight', () => {
  expect([...batches([1, 1, 1, 9, 1], 3, 5, (item) => item)]).toEqual([[1, 1, 1], [9], [1]])
})

test('a thread that dies fails its jobs and does not hang them', async () => {
  const folder = writeTree(temporaryFolder(), { 'worker.cjs': 'process.exit(1)' })
  const pool = new Pool(1, join(folder, 'worker.cjs'))
  for (let tries = 0; tries < 2; tries++) {
    await expect(pool.run('listRoots', { vault: folder })).rejects.toThrow('A worker thread stopped')
  }
})
