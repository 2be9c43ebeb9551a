/** Real vaults and profiles in a temporary folder, with a cheap passphrase cost. All is removed when the test ends. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import type { NewVault, Vault } from '../../main/engine/api.ts'
import { createEngine } from '../../main/engine/engine.ts'
import type { FileOrVersion } from '../../shared/files.ts'
import { CHEAP_KDF, PASSPHRASE, STAND_IN_PAGE } from './cli.ts'
import { type Tree, writeTree } from './tree.ts'

export * from './tree.ts'

export const POLICY = {
  labels: [
    { name: 'Board', reads: ['Finance', 'People'] },
    { name: 'Finance', reads: ['Staff'] },
    { name: 'People', reads: ['Staff'] },
    { name: 'Staff', reads: [] },
  ],
  users: [
    { name: 'chair', labels: ['Board'] },
    { name: 'accountant', labels: ['Finance'] },
    { name: 'recruiter', labels: ['People'] },
    { name: 'intern', labels: ['Staff'] },
  ],
}

export function temporaryFolder(parent = tmpdir()) {
  const dir = realpathSync(mkdtempSync(join(parent, 'keygrove-test-')))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }))
  return dir
}

export async function readAll(
  vault: Vault,
  path: FileOrVersion,
  range?: { offset?: number; length?: number },
) {
  return Buffer.concat(await Array.fromAsync(vault.read(path, range)))
}

export async function pathsIn(vault: Vault) {
  return (await vault.list()).map((file) => file.path)
}

/** With no threads, the default here, jobs run in the test's own thread, where `fs` can be watched. */
export async function openProfile(profile: string, threads = 0, page = () => STAND_IN_PAGE) {
  const engine = createEngine({ profile, threads, kdf: CHEAP_KDF, page })
  onTestFinished(() => engine.close())
  const session = await (engine.hasKeyring() ? engine.unlock(PASSPHRASE) : engine.createKeyring(PASSPHRASE))
  return { engine, session, profile }
}

export async function makeOffice(
  options: Partial<NewVault> & { threads?: number; dir?: string; page?: () => Buffer } = {},
) {
  const { threads, page, dir = temporaryFolder(), ...settings } = options
  const owner = await openProfile(join(dir, 'owner'), threads, page)
  const path = join(dir, 'vault')
  const created = await owner.session.createVault(path, { policy: POLICY, ...settings })
  const vault = await owner.session.open(path)
  return {
    ...owner,
    ...created,
    dir,
    path,
    vault,
    /** Writes the files into the source folder `name`, and adds that. */
    add: (name: string, label: string, tree: Tree) =>
      vault.add([writeTree(join(dir, 'source', name), tree)], { label }),
    /** Exports the user's bundle into their own profile, and opens the vault there. Again, it renews. */
    async reader(user: string, at = path) {
      const bundle = await vault.exportBundle(user, join(dir, 'bundles', `${user}.kgbundle`))
      const reader = await openProfile(join(dir, 'readers', user), threads)
      await reader.session.importBundle(bundle.file, bundle.passphrase)
      return { ...reader, bundle, vault: await reader.session.open(at) }
    },
  }
}

/** An office with one file under each label, at `<label in lower case>/file.txt`. */
export async function filledOffice(options?: Parameters<typeof makeOffice>[0]) {
  const office = await makeOffice(options)
  for (const { name } of POLICY.labels)
    await office.add(name.toLowerCase(), name, { 'file.txt': `for ${name}` })
  return office
}
