/** What passes between a reader and the owner: replies, renewals and zips. */
import { createCipheriv, randomBytes } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gcmsiv } from '@noble/ciphers/aes.js'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { receive } from '../../main/engine/browser.ts'
import { openBundle } from '../../main/format/bundle.ts'
import { ByteWriter, fromHex } from '../../main/format/bytes.ts'
import { chunkNonce, frameRecord } from '../../main/format/object.ts'
import { openRenewal, sealRenewal } from '../../main/format/renewal.ts'
import { decodeReplyList, REPLY_HEADER_BYTES, REPLY_LIMITS, replyKey } from '../../main/format/reply.ts'
import { derivedKey } from '../../main/format/signature.ts'
import { readBundleFile } from '../../main/input/bundle.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { isValidPath } from '../../shared/paths.ts'
import { edited, EDITS, mutated } from '../format/mutate.ts'
import { quickOffice } from '../support/folders.ts'
import { readAll, writeTree } from '../support/office.ts'
import { passphraseKey } from '../support/reference-kdf.ts'

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 300), seed: 20_261_224 }
const FEW_RUNS = { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) }

function refused(error: unknown) {
  if (!(error instanceof KeygroveError) || error.code === 'io') throw error
}

function listOf(files: [string, number][]) {
  const writer = new ByteWriter()
  return writer.list(files, ([path, size]) => writer.text(path).varint(size).f64(0)).finish()
}

test('a reply that its sender mutated before sealing is refused, or adds valid files below its folder', async () => {
  const { vault, dir, reader } = await quickOffice()
  const { bundle, vault: theirs } = await reader('intern')
  const sealed = readBundleFile(bundle.file)
  const personalKey = fromHex(openBundle(sealed, passphraseKey({ ...bundle, kdf: sealed.kdf })).personalKey!)
  const { file } = await theirs.reply([writeTree(join(dir, 'desk'), { a: 'a' })], dir)
  const start = readFileSync(file).subarray(0, REPLY_HEADER_BYTES - 32)
  const sample = Buffer.concat([
    frameRecord(
      listOf([
        ['a', 2],
        ['a', 1],
        ['a/b', 0],
        ['c/d.txt', 30],
      ]),
    ),
    randomBytes(33),
  ])
  const outcomes = { accepted: 0, refused: 0 }
  const property = fc.asyncProperty(mutated(sample), async (plaintext) => {
    const header = Buffer.concat([start, randomBytes(32)])
    const cipher = createCipheriv('aes-256-gcm', replyKey(personalKey, header), chunkNonce(0, 1))
    writeFileSync(
      file,
      Buffer.concat([header, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]),
    )
    const to = `inbox ${outcomes.accepted}`
    const result = await vault.acceptReply(file, { label: 'Board', to }).catch(refused)
    outcomes[result ? 'accepted' : 'refused']++
    if (!result) return
    expect(new Set((await vault.list(to)).map(({ path }) => path)).size).toBe(result.added)
    for (const { path } of result.changes) expect(isValidPath(path) && path.startsWith(`${to}/`)).toBe(true)
  })
  await fc.assert(property, FEW_RUNS)
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(FEW_RUNS.numRuns / 10)
  expect((await vault.verify()).problems).toEqual([])
})

test("a reply's list is held to its limits", () => {
  const many = (count: number) => Array.from({ length: count }, (_, at): [string, number] => [`${at}`, 0])
  expect(decodeReplyList(listOf(many(REPLY_LIMITS.files)), 0)).toHaveLength(10_000)
  expect(decodeReplyList(listOf([['x'.repeat(1024), 2 ** 41]]), 2 ** 41)).toHaveLength(1)
  for (const files of [many(10_001), [], [['x'.repeat(1025), 0]], [['../x', 0]], [['/x', 0]], [['x', 1]]])
    expect(() => decodeReplyList(listOf(files), 0)).toThrow(/This reply is damaged/)
})

test('a mutated renewal gives nothing, and one mutated before sealing gives a valid grant or nothing', () => {
  const key = randomBytes(32)
  const grant = {
    keyGeneration: 7,
    vaultName: 'Office',
    userId: '1',
    user: 'auditor',
    anchors: [{ tag: '01'.repeat(16), secret: '02'.repeat(32) }],
  }
  const sealed = sealRenewal(grant, key)
  const cipher = () => gcmsiv(derivedKey(key, 'renewal'), new Uint8Array(12))
  expect(openRenewal(sealed, key)).toEqual(grant)
  let opened = 0
  const property = fc.property(EDITS, (edits) => {
    const changed = edited(sealed, edits)
    if (!changed.equals(sealed)) expect(openRenewal(changed, key)).toBeUndefined()
    const found = openRenewal(cipher().encrypt(edited(cipher().decrypt(sealed), edits)), key)
    for (const { tag, secret } of found?.anchors ?? [])
      expect(`${++opened} ${tag}${secret}`).toMatch(/ [0-7][0-9a-f]{95}$/)
  })
  fc.assert(property, RUNS)
  expect(opened).toBeGreaterThan(RUNS.numRuns / 10)
})

test('a mutated zip is refused, or gives the true contents', async () => {
  const { vault, dir } = await quickOffice()
  const {
    bundles: [{ file, passphrase }],
  } = await vault.shareZip(['intern'], join(dir, 'files.zip'))
  const zip = readFileSync(file)
  const directory = zip.indexOf('PK\x01\x02')
  const outcomes = new Set()
  const property = fc.asyncProperty(fc.boolean(), EDITS, async (inDirectory, edits) => {
    const from = inDirectory ? directory : 0
    const file = new Blob([zip.subarray(0, from), edited(zip.subarray(from), edits)])
    const reading = receive([{ path: 'files.zip', file }]).then(async (delivery) =>
      readAll(await delivery.open(passphrase), 'staff/file.txt'),
    )
    outcomes.add(String(await reading.catch(refused)))
  })
  await fc.assert(property, RUNS)
  expect([...outcomes].sort()).toEqual(['for Staff', 'undefined'])
})
