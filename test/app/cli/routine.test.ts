/** The owner's routine in the command: each test goes on from where the last one ended. */
import { renameSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { writeTree } from '../../support/tree.ts'
import { paths, workspace } from './support.ts'

const { at, person } = workspace()
const owner = await person('owner')

test('an update is shown first, and gives new files the label of their folder', async () => {
  await owner.json('init vault --policy policy.json')
  writeTree(at('office'), { menu: 'soup', 'hr/pay': 'May', 'old/note': 'note', 'Thumbs.db': '' })
  expect(await owner.json('add vault office --label Staff --no-clutter')).toMatchObject({ added: 3 })
  await owner.json('relabel vault office/hr --label People')
  expect((await owner.json('rules vault')).rules).toEqual([
    { path: 'office', label: 'Staff' },
    { path: 'office/hr', label: 'People' },
  ])
  writeTree(at('office'), { 'hr/pay': 'June', 'hr/leave': 'leave' })
  renameSync(at('office/menu'), at('office/lunch'))
  rmSync(at('office/old'), { recursive: true })
  expect((await owner.run('update vault --dry-run')).stdout).toContain(
    'New files of People would be read by: chair, payroll',
  )
  expect(await owner.json('update vault --prune')).toMatchObject({
    moved: 1,
    changes: [
      { path: 'office/hr/leave', action: 'added', label: 'People' },
      { path: 'office/hr/pay', action: 'updated', label: 'People' },
      { path: 'office/lunch', action: 'moved', label: 'Staff' },
      { path: 'office/old/note', action: 'removed', label: 'Staff' },
    ],
  })
  expect((await owner.run('log vault')).stdout).toContain('office/hr/leave')
})

test('a move says when a label differs from its new folder, and is undone', async () => {
  const before = await paths(owner)
  const { status, stderr } = await owner.run('mv vault office/lunch office/hr')
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('keeps the label Staff, although its new folder has People'),
  ])
  expect((await owner.json('undo vault')).changes).toMatchObject([{ path: 'office/lunch', action: 'moved' }])
  expect(await paths(owner)).toEqual(before)
})

test('versions are listed, read, restored and erased', async () => {
  const { versions } = await owner.json('history list vault office/hr')
  expect(versions).toMatchObject([
    { path: 'office/hr/pay', label: 'People', size: 3, endedAt: expect.any(String) },
  ])
  expect((await owner.run(`history cat vault ${versions[0].id}`)).stdout).toBe('May')
  await owner.json(`history restore vault ${versions[0].id}`)
  expect((await owner.run('cat vault office/hr/pay')).stdout).toBe('May')
  expect(await owner.json('history erase vault office/old')).toMatchObject({ erased: 1 })
  expect(await owner.json('history keep vault --days 90')).toMatchObject({ keepDays: 90, versions: 2 })
  await owner.json('rm vault office/hr --forever')
  expect((await owner.json('history list vault')).versions).toEqual([])
  expect(await owner.run('undo vault')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing to undo'),
  })
})

test('a deleted label names who gains its files, beforehand and in the log', async () => {
  await owner.json('update vault')
  const policy = await owner.json('policy show vault')
  policy.labels = policy.labels.filter(({ name }) => name !== 'People')
  for (const label of policy.labels) label.reads = label.reads.filter((name) => name !== 'People')
  for (const user of policy.users) user.labels = user.labels.filter((name) => name !== 'People')
  writeTree(at('next'), { 'policy.json': JSON.stringify(policy) })
  const apply = 'policy apply vault next/policy.json --move-files People=Staff'
  expect((await owner.run(`${apply} --dry-run`)).stdout).toMatch(/2 files.*People.*Staff.*auditor.*reception/)
  await owner.json(apply)
  expect((await owner.json('log vault')).log.at(-1).summary).toMatch(/auditor.*reception/)
})

test('a long list, which is printed in pieces, is still one line of JSON', async () => {
  const names = Array.from({ length: 2001 }, (_, number) => `${number}\u202e`)
  writeTree(at('many'), Object.fromEntries(names.map((name) => [name, ''])))
  const { stdout } = await owner.run('add vault many --label Staff --json')
  const result = JSON.parse(stdout)
  expect(result.changes.map(({ path }) => path)).toEqual(names.map((name) => `many/${name}`).sort())
  expect(stdout).toBe(`${JSON.stringify(result).replaceAll('\u202e', '\\u202e')}\n`)
})
