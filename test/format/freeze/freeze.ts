/** `node test/format/freeze/freeze.ts FOLDER` writes the vectors and fixtures of a format into a new folder. */
import { createHash } from 'node:crypto'
import { cpSync, mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { createEngine } from '../../../main/engine/engine.ts'
import { Keyring } from '../../../main/keyring/keyring.ts'
import { CHEAP_KDF, PASSPHRASE } from '../../support/cli.ts'
import { POLICY } from '../../support/office.ts'
import { passphraseKey } from '../../support/reference-kdf.ts'
import { digestOfFiles } from '../frozen.ts'
import { KEY_VECTORS } from './key-vectors.ts'
import { STRUCTURE_VECTORS } from './structure-vectors.ts'

const MTIME = '2020-02-29T12:00:00.000Z'
const notes = Array.from({ length: 1030 }, (_, at) => [`finance/${at}`, `${at}`])
/** By label. Finance takes two pages, and Board two chunks. */
const FILES = {
  Board: { 'board/scan.bin': createHash('shake256', { outputLength: 2 ** 18 + 1 }).digest() },
  Finance: Object.fromEntries(notes),
  People: { 'people/contract.txt': 'Terms of employment\n' },
  Staff: {
    'staff/empty': '',
    'staff/caf\u00e9 \u{1f333}.txt': 'Menu\r\n',
    'staff/\uff21.txt': 'A wide letter',
  },
}

const out = resolve(process.argv[2])
mkdirSync(out)
const scratch = mkdtempSync(join(tmpdir(), 'keygrove-freeze-'))
const engines = ['owner', 'reader'].map((role) =>
  createEngine({ profile: join(scratch, role), threads: 0, kdf: CHEAP_KDF }),
)
const [owner, reader] = await Promise.all(engines.map((engine) => engine.createKeyring(PASSPHRASE)))

async function fill(vault, label: string, files: Record<string, string | Buffer>) {
  for (const [path, contents] of Object.entries(files)) {
    const file = join(scratch, 'source', path)
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, contents, { mode: 0o644 })
    utimesSync(file, new Date(MTIME), new Date(MTIME))
  }
  await vault.add([join(scratch, 'source', label.toLowerCase())], { label })
}

/** Removing `leaver` leaves packs under earlier keys. */
async function makeVault(name: string, prf: string, files: typeof FILES, leaver?: string) {
  const created = await owner.createVault(join(out, name), { policy: POLICY, name: 'Office', prf })
  const vault = await owner.open(join(out, name))
  mkdirSync(join(scratch, 'source', 'staff', 'empty folder'), { recursive: true })
  for (const label of Object.keys(files)) await fill(vault, label, files[label])
  await vault.exportBundles('all', join(scratch, name))
  if (leaver) await vault.changePolicy({ kind: 'remove-user', name: leaver }, { defer: true })
  const bundle = await vault.exportBundle('accountant', join(out, `${name}.kgbundle`))
  await reader.importBundle(bundle.file, bundle.passphrase)
  await reader.open(join(out, name))
  const labels = Object.entries(files).map(([label, tree]) => [label, digestOfFiles(tree)])
  return { vault, facts: { ...created, words: bundle.passphrase, labels: Object.fromEntries(labels) } }
}

const hmac = await makeVault('vault', 'hmac-sha256', FILES, 'recruiter')
const aes = await makeVault('vault-aes', 'aes-256', { Staff: FILES.Staff })
const [intern] = (await hmac.vault.share(['intern'], join(out, 'share'))).bundles
await Promise.all(engines.map((engine) => engine.close()))

// A keyring remembers where vaults and sources were, which must not name the machine that froze it.
for (const role of ['owner', 'reader']) {
  const keyring = await Keyring.unlock(join(scratch, role), PASSPHRASE, async (input) => passphraseKey(input))
  for (const { kind, name, value } of [...keyring.all('place'), ...keyring.all('sources')]) {
    const neutral = JSON.stringify(value).replaceAll(scratch, '/office').replaceAll(out, '/office')
    keyring.put(kind, name, JSON.parse(neutral))
  }
  keyring.close()
  cpSync(join(scratch, role, 'keyring.sqlite'), join(out, role, 'keyring.sqlite'))
}
rmSync(scratch, { recursive: true })

const vaults = { vault: hmac.facts, 'vault-aes': aes.facts }
const contents = { passphrase: PASSPHRASE, mtime: MTIME, vaults, shareWords: intern.passphrase }
writeFileSync(join(out, 'contents.json'), `${JSON.stringify(contents, null, 2)}\n`)

const vectors = Object.entries({ ...KEY_VECTORS, ...STRUCTURE_VECTORS }).flatMap(([kind, cases]) =>
  Object.entries(cases).map(([name, [input, expected]]) => JSON.stringify({ kind, name, input, expected })),
)
writeFileSync(join(out, 'vectors.json'), `[\n${vectors.join(',\n')}\n]\n`)
