import { randomBytes } from 'node:crypto'
import { statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { makeProfile, runJson } from '../support/cli.ts'
import { makeOffice, POLICY, readAll, readTree, temporaryFolder, writeTree } from '../support/office.ts'
import { differences, MEMORY, readImage } from './support/image.ts'
import { CAN_MOUNT_EXFAT, mountExfat } from './support/mounts.ts'
import { lacks } from './support/tools.ts'

describe.skipIf(lacks('root, a loop device and exfat-fuse', CAN_MOUNT_EXFAT))('on exFAT', () => {
  test('the built command does the main job, with vault, bundle and output on the stick', async () => {
    const { stick, replug } = mountExfat(96)
    const dir = temporaryFolder(MEMORY)
    const [vault, bundle, out] = ['vault', 'intern.kgbundle', 'out'].map((name) => join(stick, name)) as [
      string,
      string,
      string,
    ]
    const [owner, reader] = [await makeProfile(join(dir, 'owner')), await makeProfile(join(dir, 'reader'))]
    writeTree(stick, { 'vault/System Volume Information/': '' })
    writeTree(dir, {
      'policy.json': JSON.stringify(POLICY),
      'board/minutes.txt': 'for the board',
      'staff/video.bin': randomBytes(17 * 1024 * 1024),
      'staff/Grüße 🌳.txt': 'greetings',
      'staff/empty': '',
      'staff/empty folder/': '',
    })
    await runJson(['init', vault, '--policy', join(dir, 'policy.json')], owner)
    await runJson(['add', vault, join(dir, 'board'), '--label', 'Board'], owner)
    await runJson(['add', vault, join(dir, 'staff'), '--label', 'Staff'], owner)
    const { passphrase } = await runJson(
      ['bundle', 'export', vault, '--user', 'intern', '--out', bundle],
      owner,
    )
    writeFileSync(join(dir, 'words'), passphrase)
    replug()

    await runJson(['bundle', 'import', bundle, '--bundle-passphrase-file', join(dir, 'words')], reader)
    expect(await runJson(['extract', vault, '--out', out], reader)).toMatchObject({
      extracted: 3,
      renamed: [],
    })
    expect(differences(readImage(join(out, 'staff')), readImage(join(dir, 'staff')))).toEqual([])
    expect(await runJson(['verify', vault])).toMatchObject({ ok: true, problems: [] })
  })

  test('the vault and the keyring are left out of an add, in whatever letter case they are typed', async () => {
    const { stick } = mountExfat(16)
    const owner = await makeProfile(join(stick, 'Keys'))
    const typed = { ...owner, profile: join(stick, 'KEYS') }
    writeTree(stick, { 'policy.json': JSON.stringify(POLICY) })
    await runJson(['init', join(stick, 'Vault'), '--policy', join(stick, 'policy.json')], owner)
    expect(await runJson(['add', join(stick, 'VAULT'), stick, '--label', 'Staff'], typed)).toMatchObject({
      added: 2,
      excluded: 2,
    })
    await expect(
      runJson(['extract', join(stick, 'VAULT'), '--out', join(stick, 'vault', 'out')], typed),
    ).rejects.toThrow(/inside the vault/)
  })

  test('a share and a backup are brought up to date, and a full stick keeps its earlier copy', async () => {
    const { stick, replug } = mountExfat(8)
    const { add, vault, engine } = await makeOffice({ dir: temporaryFolder(MEMORY) })
    const [share, backup] = [join(stick, 'share'), join(stick, 'backup')]
    for (const text of ['first', 'second']) {
      await add('staff', 'Staff', { note: text })
      await vault.share(['intern'], share)
      await vault.backup(backup)
    }
    const earlier = await engine.verify(backup)
    await add('large', 'Board', { scan: randomBytes(9 * 1024 * 1024) })
    await expect(vault.backup(backup)).rejects.toThrow(/the disk is full/)
    replug()
    expect(await engine.verify(backup)).toMatchObject({ ok: true, generation: earlier.generation })
    await vault.remove(['large'], { forever: true })
    await vault.backup(backup)
    expect(await engine.verify(backup)).toMatchObject({ ok: true, problems: [] })
    expect(await engine.verify(join(share, 'vault'))).toMatchObject({
      ok: true,
      problems: [{ kind: 'partial' }],
    })
  })

  test('awkward names are all written, renamed where needed, and overwrite nothing', async () => {
    const { stick } = mountExfat(8)
    const { add, vault } = await makeOffice({ dir: temporaryFolder(MEMORY) })
    const unusable = ['aux.txt', '12:13', 'notes.', 'trailing ', 'what?*"<>|\\', 'new\nline', 'con/inside']
    const alike = ['a.txt', 'A.txt', 'é.txt', 'É.txt', 'dir/x', 'DIR/x', '12_13']
    const plain = ['-dash', '日本語 🌳', 'n'.repeat(255)]
    const names = [...unusable, ...alike, ...plain]
    await add('in', 'Staff', Object.fromEntries(names.map((name) => [name, `holds ${name}`])))
    writeTree(stick, { 'IN/Mine.txt': 'mine' })
    await add('in', 'Staff', { 'mine.txt': 'theirs' })

    const { extracted, renamed, skipped } = await vault.extract([], { out: stick })
    expect(extracted).toBe(names.length)
    expect(skipped).toEqual([{ path: 'in/mine.txt', reason: 'it already exists' }])
    const written = readTree(join(stick, 'in'))
    expect(Object.values(written).map(String).sort()).toEqual(
      [...names.map((name) => `holds ${name}`), 'mine'].sort(),
    )
    for (const name of names) {
      const isReported = renamed.some(({ from }) => `in/${name}/`.startsWith(`${from}/`))
      expect(isReported, name).toBe(`${written[name]}` !== `holds ${name}`)
      if (!alike.includes(name)) expect(isReported, name).toBe(unusable.includes(name))
    }
  })

  test('an edit that keeps the size and the dates of a source file is stored', async () => {
    const { stick, replug } = mountExfat(8)
    const { vault } = await makeOffice({ dir: temporaryFolder(MEMORY) })
    const [source, file] = [join(stick, 'docs'), join(stick, 'docs', 'ledger')]
    const stamps = []
    for (const text of ['owes 100', 'owes 900']) {
      writeTree(source, { ledger: text })
      utimesSync(file, 1_600_000_000, 1_600_000_000)
      replug()
      const { size, mtimeMs, ctimeMs, ino } = statSync(file)
      stamps.push({ size, mtimeMs, ctimeMs, ino })
      await vault.add([source], { label: 'Staff' })
      expect(`${await readAll(vault, 'docs/ledger')}`).toBe(text)
    }
    expect(stamps[1]).toEqual(stamps[0])
    expect(await vault.add([source], { label: 'Staff' })).toMatchObject({ unchanged: 1, bytes: 0 })
  })
})
