/** One profile, one vault and one stick in a folder, and what a user finds there. */
import assert from 'node:assert/strict'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { unzipSync } from 'fflate'
import type { Engine, Session, Task, Vault } from '../../../main/engine/api.ts'
import { createEngine } from '../../../main/engine/engine.ts'
import { readBundleFile } from '../../../main/input/bundle.ts'
import { type ErrorCode, hasCode } from '../../../shared/errors.ts'
import { CHEAP_KDF, PASSPHRASE, STAND_IN_PAGE } from '../../support/cli.ts'
import { isTemporary, readImage } from './image.ts'

export const NEW_PASSPHRASE = 'another long passphrase'

/** `session` and `vault` are absent until an operation has made them. */
export interface Visit {
  engine: Engine
  passphrase: string
  session: Session
  vault: Vault
  task?: Task
}

export interface State {
  keyring: string
  vault: unknown
  kept: string[]
  copy: unknown
  bundle: string
  parcel: number | undefined
}

const unless =
  (...codes: ErrorCode[]) =>
  (error: unknown) => {
    if (!hasCode(error, ...codes)) throw error
  }

const openIfThere = (session: Session | undefined, path: string) =>
  session?.open(path).catch(unless('not-a-vault', 'incomplete', 'no-access'))

async function textOf(contents: AsyncIterable<Uint8Array>) {
  const pieces = await Array.fromAsync(contents).catch(unless('damaged'))
  return pieces ? Buffer.concat(pieces).toString('latin1') : '(damaged)'
}

async function filesIn(vault: Vault) {
  const files: Record<string, string> = {}
  for (const { path, label } of await vault.list())
    files[path] = `${label}: ${await textOf(vault.read(path))}`
  return files
}

async function versionsIn(vault: Vault) {
  const versions = []
  for (const { id, path } of await vault.versions())
    versions.push(`${path}: ${await textOf(vault.read({ version: id }))}`)
  return versions
}

/** The number of files in a zip, or of bytes in a reply. */
const extentOf = (bytes: Buffer) => (bytes[0] === 0x50 ? Object.keys(unzipSync(bytes)).length : bytes.length)

export class World {
  /** Everything below it is recorded and put back. Sources lie beside it. */
  readonly top: string
  readonly profile: string
  readonly path: string
  readonly stick: string
  readonly copy: string
  readonly bundle: string
  /** A zip or a reply. */
  readonly parcel: string

  constructor(folder: string) {
    this.top = join(folder, 'world')
    this.profile = join(this.top, 'profile')
    this.path = join(this.top, 'vault')
    this.stick = join(this.top, 'stick')
    this.copy = join(this.stick, 'vault')
    this.bundle = join(this.stick, 'intern.kgbundle')
    this.parcel = join(this.stick, 'parcel')
    mkdirSync(this.top, { recursive: true })
  }

  beside(name: string) {
    return join(dirname(this.top), name)
  }

  source(name: string, files: Record<string, string> = {}) {
    mkdirSync(this.beside(name), { recursive: true })
    for (const [file, text] of Object.entries(files)) writeFileSync(join(this.beside(name), file), text)
    return this.beside(name)
  }

  /** As a new process would: nothing is remembered from the last visit. */
  async visit<T>(action: (visit: Visit) => Promise<T>) {
    const engine = createEngine({
      profile: this.profile,
      threads: 0,
      kdf: CHEAP_KDF,
      page: () => STAND_IN_PAGE,
    })
    try {
      const old = await engine.unlock(PASSPHRASE).catch(unless('wrong-passphrase', 'no-access'))
      const session = old ?? (engine.hasKeyring() ? await engine.unlock(NEW_PASSPHRASE) : undefined)
      const passphrase = old ? PASSPHRASE : session ? NEW_PASSPHRASE : 'none'
      return await action({
        engine,
        passphrase,
        session,
        vault: await openIfThere(session, this.path),
      } as Visit)
    } finally {
      await engine.close()
    }
  }

  /** A later part may be new only if the earlier ones are. */
  async stateOf({ passphrase, session, vault }: Visit): Promise<State> {
    const copy = existsSync(this.copy) ? await openIfThere(session, this.copy) : undefined
    const users = vault?.role === 'owner' ? await vault.users() : []
    const notices = (await vault?.notices())
      ?.map(({ kind }) => kind)
      .filter((kind) => !['exposed', 'upgraded'].includes(kind))
    return {
      keyring: passphrase,
      vault: vault && {
        files: await filesIn(vault),
        users: users.map(({ name, bundle }) => `${name}: ${bundle}`),
        notices,
        ...(vault.role === 'owner' && { rules: await vault.rules(), versions: await versionsIn(vault) }),
      },
      kept: await Promise.all(session?.keeper.list().map(({ id }) => textOf(session.keeper.read(id))) ?? []),
      copy: copy && (await filesIn(copy)),
      bundle: existsSync(this.bundle) && readBundleFile(this.bundle) ? 'whole' : 'none',
      parcel: existsSync(this.parcel) ? extentOf(readFileSync(this.parcel)) : undefined,
    }
  }

  /** Every object is whole and under current keys, and the folders hold nothing else. */
  async assertTidy({ engine, vault }: Visit) {
    const checks = [
      ...(vault ? [[this.path, await vault.verify()] as const] : []),
      ...(existsSync(this.copy) ? [[this.copy, await engine.verify(this.copy)] as const] : []),
    ]
    for (const [path, { problems, objects }] of checks) {
      assert.deepEqual(
        problems.filter(({ kind }) => kind !== 'partial'),
        [],
      )
      const files = readdirSync(path, { recursive: true, withFileTypes: true }).filter((item) =>
        item.isFile(),
      )
      assert.equal(files.length, objects + 3, 'the objects, two roots and the README')
    }
    assert.deepEqual([...readImage(this.top).keys()].filter(isTemporary), [])
  }
}
