import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { createEngine } from '../../../main/engine/engine.ts'
import { REPLY_HEADER_BYTES, SEALED_CHUNK_BYTES } from '../../../main/format/reply.ts'
import { CHEAP_KDF, PASSPHRASE } from '../../support/cli.ts'
import { expectRefusal, quickOffice } from '../../support/folders.ts'
import { pathsIn, POLICY, readAll, readTree, type Tree, writeTree } from '../../support/office.ts'

async function replying() {
  const office = await quickOffice()
  const accountant = await office.reader('accountant')
  let count = 0
  async function send(tree: Tree, out = join(office.dir, `${count}.kgreply`)) {
    const desk = writeTree(join(office.dir, `desk ${count++}`), tree)
    return (
      await accountant.vault.reply(
        readdirSync(desk).map((name) => join(desk, name)),
        out,
      )
    ).file
  }
  return { ...office, accountant, send }
}

test('a reply shows its sender and files, hides both, and arrives whole under the chosen label', async () => {
  const { vault, send, reader } = await replying()
  const files = {
    'a/empty': Buffer.alloc(0),
    'a/signed form.txt': Buffer.from('I agree'),
    b: randomBytes(17 * 2 ** 20),
    c: randomBytes(300_000),
    d: Buffer.from('d'),
  }
  const file = await send(files)
  expect(readFileSync(file).toString('latin1')).not.toMatch(/signed form|I agree|accountant/)
  expect(await vault.showReply(file)).toMatchObject({
    from: 'accountant',
    acceptedAt: null,
    files: Object.entries(files).map(([path, { length: size }]) => ({ path, size })),
  })
  const rules = await vault.rules()
  expect(await vault.acceptReply(file, { label: 'people' })).toMatchObject({ from: 'accountant', added: 5 })
  const recruiter = await reader('recruiter')
  for (const [path, bytes] of Object.entries(files))
    expect((await readAll(recruiter.vault, `Replies/accountant/${path}`)).equals(bytes)).toBe(true)
  expect([await vault.rules(), (await vault.verify()).problems]).toEqual([rules, []])
})

test('a replay adds nothing, after a deletion or a reset too, but an undone acceptance may be made again', async () => {
  const { vault, path, send } = await replying()
  const file = await send({ form: 'signed' })
  await vault.acceptReply(file, { label: 'Staff' })
  await expectRefusal(path, 'exists', () => vault.acceptReply(file, { label: 'Board', to: 'again' }))
  await vault.undo()
  expect((await vault.acceptReply(file, { label: 'Board' })).changes).toMatchObject([{ label: 'Board' }])
  await vault.remove(['Replies'], { forever: true })
  await expectRefusal(path, 'exists', () => vault.acceptReply(file, { label: 'Board' }))
  await vault.changePolicy({ kind: 'reset-user', name: 'accountant' })
  await expectRefusal(path, 'exists', () => vault.acceptReply(file, { label: 'Board' }))
})

test('an altered, cut, extended, reordered or spliced reply adds nothing', async () => {
  const { vault, path, dir, send, reader } = await replying()
  const tree = { form: randomBytes(3 * SEALED_CHUNK_BYTES) }
  const [whole, other] = [readFileSync(await send(tree)), readFileSync(await send(tree))]
  const chairs = readFileSync(
    (await (await reader('chair')).vault.reply([writeTree(join(dir, 'chairs'), tree)], dir)).file,
  )
  const at = (chunk: number) => REPLY_HEADER_BYTES + chunk * SEALED_CHUNK_BYTES
  const flipped = (place: number) => whole.with(place, whole[place]! ^ 1)
  const joined = (...parts: Uint8Array[]) => Buffer.concat(parts)
  const spoilt = [
    ...[53, 84, at(0), at(1) - 1, at(2) + 9, whole.length - 1].map(flipped),
    ...[40, at(0), at(0) + 16, at(1), at(3), at(3) + 16, whole.length - 1].map((length) =>
      whole.subarray(0, length),
    ),
    joined(whole, Buffer.alloc(1)),
    joined(whole, whole.subarray(at(1))),
    joined(
      whole.subarray(0, at(1)),
      whole.subarray(at(2), at(3)),
      whole.subarray(at(1), at(2)),
      whole.subarray(at(3)),
    ),
    joined(whole.subarray(0, at(2)), other.subarray(at(2))),
    joined(chairs.subarray(0, 53), whole.subarray(53)),
  ]
  const file = join(dir, 'spoilt.kgreply')
  for (const bytes of spoilt) {
    writeFileSync(file, bytes)
    await expect(vault.showReply(file)).rejects.toMatchObject({ code: 'damaged' })
    await expectRefusal(path, 'damaged', () => vault.acceptReply(file, { label: 'Staff' }))
  }
  for (const [place, code] of [
    [0, 'bad-input'],
    [5, 'bad-input'],
    [40, 'no-access'],
  ] as const) {
    writeFileSync(file, flipped(place))
    await expectRefusal(path, code, () => vault.acceptReply(file, { label: 'Staff' }))
  }
  writeFileSync(file, whole.with(4, 2))
  await expect(vault.showReply(file)).rejects.toThrow(/reply is in format 2/)
})

test.each(['remove-user', 'reset-user'] as const)(
  'after %s, the old bundle sends no accepted reply',
  async (kind) => {
    const { vault, path, dir, send } = await replying()
    const earlier = await send({ form: 'before' })
    await vault.changePolicy({ kind, name: 'accountant' })
    if (kind === 'remove-user')
      await vault.changePolicy({ kind: 'add-user', name: 'accountant', labels: ['Finance'] })
    await vault.exportBundle('accountant', join(dir, 'new.kgbundle'))
    for (const file of [earlier, await send({ form: 'after' })])
      await expectRefusal(path, 'no-access', () => vault.acceptReply(file, { label: 'Staff' }))
  },
)

test('a reply replaces no file, and is no way to catch a later file of a source', async () => {
  const { vault, add, send, accountant } = await replying()
  await add('office', 'Staff', { menu: 'soup', 'hr/leave': 'leave', notes: 'a file' })
  await vault.relabel(['office/hr'], 'People')
  const file = await send({ menu: 'theirs', 'hr/salaries': 'bait', 'notes/a': 'a', 'notes/b': 'b' })
  const { changes } = await vault.acceptReply(file, { label: 'Finance', to: 'office' })
  expect(changes.map(({ path }) => path)).toEqual([
    'office/hr/salaries',
    'office/menu (reply)',
    'office/notes (reply)/a',
    'office/notes (reply)/b',
  ])
  expect(`${await readAll(vault, 'office/menu')}`).toBe('soup')

  for (const update of [
    () => add('office', 'Staff', { 'hr/salaries': 'secret' }),
    () => vault.update({ prune: true }),
  ]) {
    await update()
    const read = await Promise.all(
      (await pathsIn(accountant.vault)).map(async (path) => `${await readAll(accountant.vault, path)}`),
    )
    expect([read.includes('secret'), read.includes('bait'), read.includes('theirs')]).toEqual([
      false,
      true,
      true,
    ])
  }
})

test('updating, replacing or clearing a stick deletes no reply, and no reply overwrites another', async () => {
  const { vault, dir, send } = await replying()
  const stick = join(dir, 'stick')
  await vault.share(['accountant'], stick)
  const file = await send({ form: 'signed' }, stick)
  await expect(send({ form: 'again' }, file)).rejects.toMatchObject({ code: 'exists' })
  writeFileSync(join(stick, 'vault', 'dragged here.kgreply'), readFileSync(file))
  await vault.changePolicy({ kind: 'remove-user', name: 'chair' })
  await vault.share(['accountant'], stick)
  await vault.share(['intern'], stick)
  await vault.clearShare(stick)
  expect(Object.keys(readTree(stick))).toEqual([
    expect.stringMatching(/^Reply from accountant /),
    'vault/dragged here.kgreply',
  ])
  await vault.share(['accountant'], stick)
  expect(await vault.acceptReply(file, { label: 'Finance' })).toMatchObject({ added: 1 })
})

test('a guest reads and replies with nothing stored, owns nothing, and can be remembered', async () => {
  const { vault, path, dir, recoveryPhrase } = await quickOffice()
  const { file, passphrase } = await vault.exportBundle('intern', dir)
  const engine = createEngine({ profile: join(dir, 'guest'), threads: 0, kdf: CHEAP_KDF })
  onTestFinished(() => engine.close())
  const guest = engine.admitGuest()
  await guest.importBundle(file, passphrase)
  const theirs = await guest.open(path)
  await theirs.reply([writeTree(join(dir, 'form'), { a: 'a' })], dir)
  await expect(guest.createVault(join(dir, 'own'), { policy: POLICY })).rejects.toMatchObject({
    code: 'passphrase-needed',
  })
  await expect(guest.recover(path, recoveryPhrase)).rejects.toMatchObject({ code: 'passphrase-needed' })
  expect([await pathsIn(theirs), readdirSync(dir).includes('guest')]).toEqual([['staff/file.txt'], false])

  await guest.remember(PASSPHRASE)
  expect([guest.isGuest, await pathsIn(theirs)]).toEqual([false, ['staff/file.txt']])
  await guest.lock()
  expect((await engine.unlock(PASSPHRASE)).knownVaults()).toMatchObject([{ path, user: 'intern' }])
})
