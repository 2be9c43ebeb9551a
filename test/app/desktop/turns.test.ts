import { expect, test } from 'vitest'
import { Turns } from '../../../app/desktop/turns.ts'

test('work waits for its turn, also after a failure, and cancelled work never starts', async () => {
  const turns = new Turns()
  const started = []
  const work = (name, result) => () => (started.push(name), result)
  const [slow, cancel] = [Promise.withResolvers(), new AbortController()]
  const first = turns.take(undefined, work('first', slow.promise))
  const second = turns.take(cancel.signal, work('second', Promise.resolve()))
  const third = turns.take(undefined, work('third', Promise.resolve(3)))

  cancel.abort()
  await expect(second).rejects.toMatchObject({ code: 'cancelled' })
  expect(started).toEqual(['first'])
  slow.reject(new Error('disk full'))
  await expect(first).rejects.toThrow('disk full')
  expect(await third).toBe(3)
  expect(started).toEqual(['first', 'third'])
})
