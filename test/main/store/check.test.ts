import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect, test } from 'vitest'
import { checkObjects } from '../../../main/store/check.ts'
import { scanRoots } from '../../../main/store/roots.ts'
import { rootsOf } from '../../faults/support/damage.ts'
import { makeShelf } from '../../faults/support/shelf.ts'
import { hasTools, lacks } from '../../faults/support/tools.ts'

/** The positions at which a flip goes unnoticed. */
function unnoticed(file: string, notices: () => boolean) {
  const whole = readFileSync(file)
  expect(notices()).toBe(false)
  return [...whole.keys()].filter((at) => {
    writeFileSync(file, Buffer.from(whole).fill(whole[at]! ^ (1 << (at % 8)), at, at + 1))
    return !notices()
  })
}

test('a flip in any byte of an object is found without a key', async () => {
  const { path, boardPack } = await makeShelf()
  const check = () => checkObjects({ vault: path, ids: [basename(boardPack.file)] })
  expect(unnoticed(boardPack.file, () => check()[0]?.code === 'damaged')).toEqual([])
})

test('a flip in any byte of a root is a fault of that file, and its twin serves', async () => {
  const { path } = await makeShelf()
  const notices = () => {
    const { files, roots } = scanRoots({ vault: path })
    return roots.length === 1 && files[0]!.fault !== undefined && files[1]!.fault === undefined
  }
  expect(unnoticed(rootsOf(path)[0]!.file, notices)).toEqual([])
})

test.skipIf(lacks('mkfifo', hasTools('mkfifo')))(
  'a pipe in the place of a root or an object is damage, and blocks nothing',
  async () => {
    const { path, engine, boardPack } = await makeShelf()
    for (const { file } of [boardPack, rootsOf(path)[0]!]) {
      rmSync(file)
      execFileSync('mkfifo', [file])
    }
    expect(await engine.verify(path)).toMatchObject({
      problems: [{ kind: 'damaged-object' }, { kind: 'damaged-root' }],
    })
  },
)
