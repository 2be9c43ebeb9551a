/** Every file of a vault, harmed in every way in turn. */
import { appendFileSync, copyFileSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import type { Vault } from '../../main/engine/api.ts'
import { PASSPHRASE } from '../support/cli.ts'
import { pathsIn, readTree } from '../support/office.ts'
import { flip, objectsOf, rootsOf, type VaultFile } from './support/damage.ts'
import { readImage, restoreImage } from './support/image.ts'
import { FILES, makeShelf, STAFF } from './support/shelf.ts'
import { tally } from './support/tally.ts'

const count = tally('Damage')

/** Each with the files that it costs in the staff pack. `other` is another object. */
const HARMS: [string, (target: VaultFile, other: VaultFile) => void, string[]][] = [
  ['a flip near the start', ({ file }) => flip(file, 20), STAFF],
  ['a flip in the middle', ({ file, size }) => flip(file, size >> 1), ['staff/a', 'staff/b']],
  ['a flip at the end', ({ file }) => flip(file, -1), STAFF],
  ['truncation', ({ file, size }) => truncateSync(file, size - 1), STAFF],
  ['extension', ({ file }) => appendFileSync(file, '\0'), []],
  ['a swap for another object', ({ file }, other) => copyFileSync(other.file, file), STAFF],
  ['deletion', ({ file }) => rmSync(file), STAFF],
]

/** Extracts everything, and returns the paths that are lost. What does come out must be right. */
async function lostOnExtraction(vault: Vault, out: string) {
  rmSync(out, { recursive: true, force: true })
  const { skipped, damaged } = await vault.extract([], { out })
  const written = readTree(out)
  for (const [path, bytes] of Object.entries(written)) expect(bytes.equals(FILES[path]!), path).toBe(true)
  const lost = Object.keys(FILES).filter((path) => !written[path])
  expect([skipped.map(({ path }) => path), damaged]).toEqual([lost, lost.length])
  return lost
}

test.each(HARMS)(
  '%s of any one file costs at most its pack, is named, and is repaired',
  async (_, harm, cost) => {
    const shelf = await makeShelf()
    const { dir, path, engine, boardPack, staffPack } = shelf
    const chair = await shelf.reader('chair')
    await shelf.session.lock()
    const kinds = [...Object.values(objectsOf(path)), rootsOf(path)]
    const [whole, keyring] = [readImage(path), readImage(shelf.profile)]
    const out = join(dir, 'out')

    for (const [target, kin] of kinds.flatMap((files) => files.map((file) => [file, files] as const))) {
      restoreImage(path, whole)
      restoreImage(shelf.profile, keyring)
      const isRoot = target.object.startsWith('roots')
      harm(target, isRoot ? boardPack : kin.find((other) => other !== target)!)
      const inBoardPack = cost.length > 0 && target.file === boardPack.file ? ['board/minutes'] : []
      const lost = target.file === staffPack.file ? cost : inBoardPack
      const named = { ok: false, problems: [{ object: target.object }] }

      const reading = await chair.session.open(path)
      expect(await lostOnExtraction(reading, out), target.object).toEqual(lost)
      reading.close()
      expect(await engine.verify(path)).toMatchObject(named)

      const session = await engine.unlock(PASSPHRASE)
      const vault = await session.open(path)
      const severity = lost.length > 0 ? 'error' : 'warning'
      expect(await vault.verify()).toMatchObject({
        ok: false,
        problems: [{ object: target.object, severity, files: lost }],
      })
      expect(await vault.repair({ dropLost: lost.length > 0 })).toMatchObject({
        ok: true,
        problems: [],
        dropped: lost,
      })
      expect(await pathsIn(vault)).toEqual(Object.keys(FILES).filter((each) => !lost.includes(each)))
      rmSync(out, { recursive: true })
      await vault.extract([], { out })
      for (const [each, bytes] of Object.entries(readTree(out)))
        expect(bytes.equals(FILES[each]!), each).toBe(true)
      await session.lock()
      count({ 'damaged vaults': 1 })
    }
  },
)

test('two packs that change places give no byte of each other', async () => {
  const { dir, vault, boardPack, staffPack } = await makeShelf()
  const bytes = readFileSync(boardPack.file)
  copyFileSync(staffPack.file, boardPack.file)
  writeFileSync(staffPack.file, bytes)
  expect(await lostOnExtraction(vault, join(dir, 'out'))).toEqual(Object.keys(FILES))
})

test.each([
  ['deleted', (file: string) => rmSync(file)],
  ['given another id', (file: string) => writeFileSync(file, `Vault id: ${'0'.repeat(64)}`)],
])('a README that is %s costs nothing, and a repair rewrites it', async (_, harm) => {
  const { dir, path, session, engine, vaultId } = await makeShelf()
  const readme = join(path, 'README.txt')
  const text = readFileSync(readme)
  harm(readme)
  expect(await engine.verify(path)).toMatchObject({ ok: true, vaultId })
  const vault = await session.open(path)
  expect(await lostOnExtraction(vault, join(dir, 'out'))).toEqual([])
  expect(await vault.repair()).toMatchObject({ repaired: ['Rewrote README.txt.'] })
  expect(readFileSync(readme)).toEqual(text)
})

test('with the owner state lost readers still read, and objects from a backup bring the owner back', async () => {
  const shelf = await makeShelf()
  const { dir, path, session } = shelf
  const chair = await shelf.reader('chair')
  const whole = readImage(path)
  const records = objectsOf(path).owner
  for (const { file } of records) flip(file, 100)
  await expect(session.open(path)).rejects.toMatchObject({ code: 'damaged' })
  expect(await lostOnExtraction(await chair.session.open(path), join(dir, 'out'))).toEqual([])
  for (const { file, object } of records.slice(1)) writeFileSync(file, whole.get(object)!)
  expect(await (await session.open(path)).repair()).toMatchObject({ ok: true, problems: [], dropped: [] })
})
