/** Prepares profiles and vaults through the engine, with a cheap key derivation. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Session, Vault } from '../../../main/engine/api.ts'
import { createEngine } from '../../../main/engine/engine.ts'
import { writeSample } from '../../../main/sample/sample.ts'
import { type Tree, writeTree } from '../../support/tree.ts'

export const PASSPHRASE = 'walnut harbour pencil meadow'

const page = () => readFileSync(join(process.env.KEYGROVE_APP_DIR || '.', 'out', 'main', 'page.html'))

/** Unlocks a profile, which is created if need be, for the length of `work`. */
export async function withSession<Result>(profile: string, work: (session: Session) => Result) {
  const engine = createEngine({ profile, threads: 0, kdf: { memoryKiB: 64, passes: 1 }, page })
  try {
    return await work(
      await (engine.hasKeyring() ? engine.unlock(PASSPHRASE) : engine.createKeyring(PASSPHRASE)),
    )
  } finally {
    await engine.close()
  }
}

export type Office = Awaited<ReturnType<typeof seedOffice>>

export function seedOffice(dir: string) {
  const [profile, vault, source] = ['owner', 'vault', 'source'].map((name) => join(dir, name))
  const sample = writeSample(source)
  return withSession(profile, async (session) => {
    const created = await session.createVault(vault, { policy: sample.policy, name: 'Head office' })
    const open = await session.open(vault)
    for (const { path, label } of sample.folders) await open.add([path], { label })
    return { dir, profile, vault, source, ...sample, ...created }
  })
}

/** Works on the office's vault as its owner. */
export function withVault<Result>(office: Office, work: (vault: Vault) => Result) {
  return withSession(office.profile, async (session) => work(await session.open(office.vault)))
}

/** Exports a user's bundle and imports it into a profile of their own. */
export async function seedReader(office: Office, user: string) {
  const bundle = await withVault(office, (vault) =>
    vault.exportBundle(user, join(office.dir, `${user}.kgbundle`)),
  )
  const profile = join(office.dir, `reader-${user}`)
  await withSession(profile, (session) => session.importBundle(bundle.file, bundle.passphrase))
  return { profile, bundle }
}

/** Puts the files at the top of the office's vault. */
export function addFiles(office: Office, contents: Tree, label = 'Staff') {
  const folder = writeTree(join(office.dir, 'extra'), contents)
  return withVault(office, (vault) =>
    vault.add(
      Object.keys(contents).map((name) => join(folder, name)),
      { label },
    ),
  )
}
