import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { parserThreads } from '../../../main/work/parser-thread.ts'
import { Parsers } from '../../../main/work/parsers.ts'
import { temporaryFolder } from '../../support/office.ts'

const NEVER = new Promise<never>(() => {})

/** Real threads, whose parser does what the document's name says. */
function wayward(patienceMs?: number) {
  const file = join(temporaryFolder(), 'parser.cjs')
  writeFileSync(
    file,
    `const { parentPort } = require('node:worker_threads')
    parentPort.on('message', ({ name }) => {
      const held = []
      while (name === 'spin');
      while (name === 'swell') held.push(Buffer.alloc(2 ** 26, 1))
      if (name === 'die') process.exit(1)
      parentPort.postMessage({ answer: name })
    })`,
  )
  const parsers = new Parsers({ ...parserThreads(file, 2e8), most: 1 }, patienceMs)
  onTestFinished(() => parsers.rest())
  return (name, stopped = NEVER) => parsers.parse({ want: 'show', name, bytes: new Uint8Array() }, stopped)
}

test('a parser that never ends, swells or dies costs only its own document', async () => {
  await expect(wayward(200)('spin')).rejects.toThrow('takes more than')
  const parse = wayward()
  const results = await Promise.allSettled([parse('swell'), parse('die'), parse('fine')])
  expect(results.map(({ value, reason }) => value ?? reason.message)).toEqual([
    'needs too much memory to read',
    expect.stringContaining('stopped'),
    'fine',
  ])
})

test('cancelling ends the running parser and those that wait', async () => {
  const parse = wayward()
  const stopped = new Promise<never>((_, reject) => setTimeout(reject, 100, new Error('cancelled')))
  const results = await Promise.allSettled([parse('spin', stopped), parse('spin', stopped), parse('fine')])
  expect(results.map(({ value, reason }) => value ?? reason.message)).toEqual([
    'cancelled',
    'cancelled',
    'fine',
  ])
})
