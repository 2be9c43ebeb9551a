/** `node test/format/freeze/freeze.ts FOLDER` writes the vectors and fixtures of the present format into a new folder. */
import { createHash } from 'node:crypto'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { createEngine } from '../../../main/engine/engine.ts'
import { Keyring } from '../../../main/keyring/keyring.ts'
import { CHEAP_KDF, PASSPHRASE } from '../../support/cli.ts'
import { POLICY } from '../../support/office.ts'
import { passphraseKey } from '../../support/reference-kdf.ts'
import { digestOfFiles, fixturesOf } from '../frozen.ts'
import { KEY_VECTORS } from './key-vectors.ts'
import { STRUCTURE_VECTORS } from './structure-vectors.ts'

const MTIME = '2020-02-29T12:00:00.000Z'
const TWO_CHUNKS = createHash('shake256', { outputLength: 2 ** 18 + 1 }).digest()
const notes = Array.from({ length: 1030 }, (_, at) => [`finance/${at}`, `${at}`])
/** By label. Finance takes two pages. */
const FILES = {
  Board: { 'board/scan.bin': TWO_CHUNKS },
  Finance: Object.fromEntries(notes),
  People: { 'people/contract.txt': 'Terms of employment\n' },
  Staff: {
    'staff/empty': '',
    'staff/caf\u00e9 \u{1f333}.txt': 'Menu\r\n',
    'staff/\uff21.txt': 'A wide letter',
  },
}
const VERSIONS = { 'people/contract.txt': 'Draft terms\n', 'staff/notice.txt': 'Closed on Monday\n' }
const ACCEPTED = { 'form.txt': 'Signed\n' }
const REPLY = { 'note.txt': 'See the scan\n', 'scan.bin': TWO_CHUNKS }
const KEPT = 'Menu, edited\r\n'

const out = resolve(process.argv[2])
mkdirSync(out)
const scratch = mkdtempSync(join(tmpdir(), 'keygrove-freeze-'))
const engines = ['owner', 'reader'].map((role) =>
  createEngine({ profile: join(scratch, role), threads: 0, kdf: CHEAP_KDF }),
)
const [owner, reader] = await Promise.all(engines.map((engine) => engine.createKeyring(PASSPHRASE)))

function write(folder: string, files: Record<string, string | Buffer>) {
  return Object.entries(files).map(([path, contents]) => {
    const file = join(scratch, folder, path)
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, contents, { mode: 0o644 })
    utimesSync(file, new Date(MTIME), new Date(MTIME))
    return file
  })
}

async function fill(vault, label: string, files: Record<string, string | Buffer>) {
  write('source', files)
  await vault.add([join(scratch, 'source', label.toLowerCase())], { label })
}

const digests = (files: object) =>
  Object.fromEntries(Object.entries(files).map(([label, tree]) => [label, digestOfFiles(tree)]))

async function makeVault(name: string, prf: string, files: object) {
  const created = await owner.createVault(join(out, name), { policy: POLICY, name: 'Office', prf })
  const vault = await owner.open(join(out, name))
  await vault.keepHistory(36_500)
  mkdirSync(join(scratch, 'source', 'staff', 'empty folder'), { recursive: true })
  for (const label of Object.keys(files)) await fill(vault, label, files[label])
  await vault.exportBundles('all', join(scratch, name))
  const bundle = await vault.exportBundle('accountant', join(out, `${name}.kgbundle`))
  await reader.importBundle(bundle.file, bundle.passphrase)
  const read = await reader.open(join(out, name))
  await read.browse({ folder: '', sort: 'name', offset: 0, limit: 9 })
  return { vault, read, facts: { ...created, words: bundle.passphrase, labels: digests(files) } }
}

const aes = await makeVault('vault-aes', 'aes-256', { Staff: FILES.Staff })
await aes.vault.backup(join(out, 'backup'))

const { vault, read, facts } = await makeVault('vault', 'hmac-sha256', {
  ...FILES,
  People: { 'people/contract.txt': VERSIONS['people/contract.txt'] },
})
await read.reply(write('first', ACCEPTED), join(scratch, 'first.kgreply'))
await vault.acceptReply(join(scratch, 'first.kgreply'), { label: 'Board', to: 'board' })
facts.labels = digests({ ...FILES, Board: { ...FILES.Board, 'board/form.txt': ACCEPTED['form.txt'] } })
await read.reply(write('second', REPLY), join(out, 'reply.kgreply'))
// This leaves packs under earlier keys, and the accountant's bundle in need of its renewal.
await vault.changePolicy({ kind: 'remove-user', name: 'recruiter' }, { defer: true })
await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' }, { defer: true })
await vault.postRenewals()
await fill(vault, 'People', FILES.People)
await fill(vault, 'Staff', { 'staff/notice.txt': VERSIONS['staff/notice.txt'] })
await vault.remove(['staff/notice.txt'])
const [intern] = (await vault.share(['intern'], join(out, 'share'))).bundles

const copy = { folder: join(scratch, 'opened'), name: 'menu.txt' }
await vault.noteOpened('staff/caf\u00e9 \u{1f333}.txt', copy)
write('opened', { [copy.name]: KEPT })
while (!(await owner.keeper.keep(copy.folder, copy.name)));
owner.putOnDesk('way back', { vaultId: facts.vaultId, path: '/office/vault', place: {} })

// One write to a vault of format 1, which leaves its page of Staff as it was.
const old = JSON.parse(readFileSync(join(fixturesOf(1), 'contents.json'), 'utf8')).vaults['vault-aes']
cpSync(join(fixturesOf(1), 'vault-aes'), join(out, 'migrated'), { recursive: true })
cpSync(join(fixturesOf(1), 'vault-aes.kgbundle'), join(out, 'migrated.kgbundle'))
await owner.recover(join(out, 'migrated'), old.recoveryPhrase)
const migrated = await owner.open(join(out, 'migrated'))
await migrated.confirmNewest()
await fill(migrated, 'People', FILES.People)
Object.assign(old.labels, digests({ People: FILES.People }))
await reader.importBundle(join(out, 'migrated.kgbundle'), old.words)
await Promise.all(engines.map((engine) => engine.close()))

// A keyring remembers where things were, which must not name the machine that froze it.
for (const role of ['owner', 'reader']) {
  const keyring = await Keyring.unlock(join(scratch, role), PASSPHRASE, async (input) => passphraseKey(input))
  for (const kind of ['place', 'sources', 'earlierSources', 'copies', 'opened', 'kept']) {
    for (const { name, value } of keyring.all(kind)) {
      const neutral = JSON.stringify(value).replaceAll(scratch, '/office').replaceAll(out, '/office')
      keyring.put(kind, name, JSON.parse(neutral))
    }
  }
  keyring.close()
  cpSync(join(scratch, role, 'keyring.sqlite'), join(out, role, 'keyring.sqlite'))
}
cpSync(join(scratch, 'owner', 'kept'), join(out, 'owner', 'kept'), { recursive: true })
rmSync(scratch, { recursive: true })

const contents = {
  passphrase: PASSPHRASE,
  mtime: MTIME,
  vaults: { vault: facts, 'vault-aes': aes.facts, migrated: old },
  shareWords: intern.passphrase,
  versions: VERSIONS,
  reply: digestOfFiles(REPLY),
  kept: KEPT,
}
writeFileSync(join(out, 'contents.json'), `${JSON.stringify(contents, null, 2)}\n`)

const vectors = Object.entries({ ...KEY_VECTORS, ...STRUCTURE_VECTORS }).flatMap(([kind, cases]) =>
  Object.entries(cases).map(([name, [input, expected]]) => JSON.stringify({ kind, name, input, expected })),
)
writeFileSync(join(out, 'vectors.json'), `[\n${vectors.join(',\n')}\n]\n`)
