/** What a vault and a profile give away, and what a reader cannot do with the keys that they hold. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test } from 'vitest'
import { prfOf } from '../../../main/ces/prf.ts'
import { labelKey } from '../../../main/ces/scheme.ts'
import { openBundle } from '../../../main/format/bundle.ts'
import { fromHex, sha256 } from '../../../main/format/bytes.ts'
import { decodeHeader, hashListPosition, HEADER_BYTES, objectKey } from '../../../main/format/object.ts'
import { readRecoveryPhrase } from '../../../main/format/words.ts'
import { readBundleFile } from '../../../main/input/bundle.ts'
import { openChunk, sealChunk } from '../../../main/io/cipher.ts'
import type { ExportedBundle } from '../../../shared/vault.ts'
import { PASSPHRASE } from '../../support/cli.ts'
import { packsIn, quickFolder, quickOffice } from '../../support/folders.ts'
import { makeOffice, readAll, readTree } from '../../support/office.ts'
import { passphraseKey } from '../../support/reference-kdf.ts'

function anchorsIn({ file, passphrase }: ExportedBundle) {
  const sealed = readBundleFile(file)
  return openBundle(sealed, passphraseKey({ passphrase, kdf: sealed.kdf })).anchors
}

/** The files that hold one of the markers, in their name or contents and in any usual encoding. */
function filesWith(folder: string, markers: Buffer[]) {
  const forms = markers.flatMap((marker) => [
    marker,
    Buffer.from(marker.toString('latin1'), 'utf16le'),
    Buffer.from(marker.toString('hex')),
    ...[0, 1, 2].map((skip) => Buffer.from(marker.subarray(skip).toString('base64').slice(0, -4))),
  ])
  return Object.entries(readTree(folder))
    .filter(([path, bytes]) => forms.some((form) => bytes.includes(form) || Buffer.from(path).includes(form)))
    .map(([path]) => path)
}

test('no name, content, secret or passphrase stands in the clear in a vault or a profile', async () => {
  const [label, user, name] = ['Takeover plans', 'whistleblower', 'Project Nightjar']
  const [folder, file, text] = ['board-papers', 'redundancies.txt', 'the offer is forty million']
  const policy = { labels: [{ name: label, reads: [] }], users: [{ name: user, labels: [label] }] }
  const office = await makeOffice({ dir: quickFolder(), policy, name })
  const { vault, dir, recoveryPhrase } = office
  await office.add(folder, label, { [file]: text })
  const reader = await office.reader(user)
  await vault.share([user], join(dir, 'stick'))
  await vault.changePolicy({ kind: 'rotate-label', name: label }, { defer: true })
  await vault.backup(join(dir, 'backup'))
  const shared = await reader.session.open(join(dir, 'stick', 'vault'))
  expect(`${await readAll(shared, `${folder}/${file}`)}`).toBe(text)
  await shared.browse({ folder: '', search: file, sort: 'name', offset: 0, limit: 9 })

  const words = [label, user, name, folder, file, text, recoveryPhrase, reader.bundle.passphrase, PASSPHRASE]
  const secrets = [readRecoveryPhrase(recoveryPhrase), fromHex(anchorsIn(reader.bundle)[0]!.secret)]
  const markers = [...words, ...secrets].map((marker) => Buffer.from(marker))
  const places = [office.path, office.profile, reader.profile, join(dir, 'backup'), shared.path]
  const found = () => places.flatMap((place) => filesWith(place, markers))
  expect(filesWith(join(dir, 'source'), [Buffer.from(text)])).toHaveLength(1)
  expect(found()).toEqual([])
  await Promise.all([office.session.lock(), reader.session.lock()])
  expect(found()).toEqual([])
})

test.each(['its old hash list', 'a hash list to match'])(
  'a file that a reader re-encrypted under the right key, with %s, is rejected',
  async (list) => {
    const { vault, vaultId, engine, path, dir, add, reader } = await quickOffice()
    const known = packsIn(path)
    await add('pay', 'Staff', { 'rise.txt': 'a rise of 1%' })
    const [intern, chair] = [await reader('intern'), await reader('chair')]
    const pack = join(
      path,
      Object.keys(packsIn(path)).find((each) => !known[each])!,
    )

    const { tag, secret } = anchorsIn(intern.bundle)[0]!
    const bytes = readFileSync(pack)
    const header = decodeHeader(bytes.subarray(0, HEADER_BYTES), basename(pack))
    const key = objectKey(
      labelKey(prfOf('hmac-sha256'), fromHex(secret), fromHex(tag)),
      header.salt,
      vaultId,
      'pack',
    )
    const plaintext = Buffer.concat(
      openChunk(key, 0, 1, bytes.subarray(HEADER_BYTES, hashListPosition(header))),
    )
    plaintext.write('9', plaintext.indexOf('1%'))
    const chunk = Buffer.concat(sealChunk(key, header, 0, plaintext))
    expect(`${openChunk(key, 0, 1, chunk)}`).toContain('a rise of 9%')
    chunk.copy(bytes, HEADER_BYTES)
    if (list === 'a hash list to match') sha256(chunk).copy(bytes, hashListPosition(header))
    writeFileSync(`${pack}.new`, bytes)
    renameSync(`${pack}.new`, pack)

    for (const each of [vault, chair.vault]) {
      await expect(each.read('pay/rise.txt')[Symbol.asyncIterator]().next()).rejects.toMatchObject({
        code: 'damaged',
      })
      expect(await each.extract(['pay'], { out: join(dir, 'out') })).toMatchObject({
        extracted: 0,
        damaged: 1,
      })
      expect(await each.verify()).toMatchObject({ ok: false, problems: [{ files: ['pay/rise.txt'] }] })
    }
    expect(readTree(join(dir, 'out'))).toEqual({})
    expect((await engine.verify(path)).ok).toBe(false)
  },
)

test('a path that may not be read gets the same answer as one that does not exist', async () => {
  const office = await quickOffice()
  await office.add('staff', 'Board', { 'hidden.txt': 'hidden', 'private/': '' })
  const { vault } = await office.reader('intern')
  const questions = [
    (path: string) => vault.list(path),
    (path: string) => vault.stat(path),
    (path: string) => readAll(vault, path),
    (path: string) => vault.extract([path], { out: join(office.dir, 'out') }),
    (path: string) => vault.browse({ folder: path, sort: 'name', offset: 0, limit: 9 }),
    (path: string) => vault.browse({ folder: '', search: basename(path), sort: 'name', offset: 0, limit: 9 }),
  ]
  const answers = (path: string) =>
    Promise.all(
      questions.map((ask) => ask(path).catch(({ code, message }) => [code, message.replace(path, 'PATH')])),
    )
  const absent = await answers('staff/absent')
  expect(absent[0]).toEqual(['no-access', expect.stringContaining('PATH')])
  for (const path of ['board', 'staff/hidden.txt', 'staff/private']) {
    await office.vault.list(path)
    expect(await answers(path), path).toEqual(absent)
  }
})
