import { randomBytes } from 'node:crypto'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { filledOffice, openProfile, pathsIn, readAll, readTree } from '../../support/office.ts'

test.each([0, 2])(
  'the main job with %i threads: a reader opens exactly their files elsewhere',
  async (threads) => {
    const office = await filledOffice({ threads })
    const large = randomBytes(17 * 1024 * 1024)
    await office.add('ledgers', 'Finance', { 'large.bin': large, 'a/empty': '', 'a/b/note.txt': 'note' })
    const stick = join(office.dir, 'stick')
    const bundle = await office.vault.exportBundle('Accountant', join(stick, 'accountant.kgbundle'))
    cpSync(office.path, join(stick, 'vault'), { recursive: true })

    const { session } = await openProfile(join(office.dir, 'elsewhere'), threads)
    await session.importBundle(bundle.file, bundle.passphrase)
    const vault = await session.open(join(stick, 'vault'))
    const readable = [
      'finance/file.txt',
      'ledgers/a/b/note.txt',
      'ledgers/a/empty',
      'ledgers/large.bin',
      'staff/file.txt',
    ]
    expect(await pathsIn(vault)).toEqual(readable)
    expect(await vault.notices()).toEqual([])

    const out = join(office.dir, 'out')
    expect(await vault.extract([], { out })).toMatchObject({ extracted: 5, skipped: [], renamed: [] })
    const [source, extracted] = [readTree(join(office.dir, 'source')), readTree(out)]
    expect(Object.keys(extracted)).toEqual(readable)
    for (const path of readable) expect(extracted[path]!.equals(source[path]!), path).toBe(true)

    const offset = 16 * 1024 * 1024 - 5
    expect(await readAll(vault, 'ledgers/large.bin', { offset, length: 10 })).toEqual(
      large.subarray(offset, offset + 10),
    )
    await expect(readAll(vault, 'people/file.txt')).rejects.toMatchObject({ code: 'no-access' })
    await expect(vault.remove(['staff'])).rejects.toMatchObject({ code: 'not-owner' })
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  },
)

test('locking cancels running work and refuses later calls', async () => {
  const office = await filledOffice({ threads: 2 })
  const adding = office.add('more', 'Staff', { 'large.bin': randomBytes(20 * 1024 * 1024) })
  await Promise.all([expect(adding).rejects.toMatchObject({ code: 'cancelled' }), office.session.lock()])
  await expect(office.vault.list()).rejects.toMatchObject({ code: 'locked' })
  const { session } = await openProfile(office.profile)
  expect(await pathsIn(await session.open(office.path))).toHaveLength(4)
})
