import { once } from 'node:events'
import { expect, test } from 'vitest'
import { Tasks } from '../../shared/ipc/tasks.ts'

test('cancelling stops only the task that is named', async () => {
  const tasks = new Tasks(() => {})
  const stopped = []
  const runs = ['a', 'b'].map((id) =>
    tasks.run(id, ({ signal }) => once(signal, 'abort').then(() => stopped.push(id))),
  )
  tasks.cancel('b')
  await runs[1]
  expect([stopped, tasks.busy]).toEqual([['b'], true])
  tasks.cancelAll()
  await runs[0]
  expect([stopped, tasks.busy]).toEqual([['b', 'a'], false])
})

test('progress is thinned out, but the start and end of a phase always arrive', async () => {
  const seen = []
  await new Tasks((_, { done }) => seen.push(done)).run('a', ({ onProgress }) => {
    for (let done = 0; done <= 10_000; done++)
      onProgress({ phase: 'encrypt', unit: 'bytes', done, total: 10_000 })
  })
  expect([seen[0], seen.at(-1)]).toEqual([0, 10_000])
  expect(seen.length).toBeLessThan(1000)
})
