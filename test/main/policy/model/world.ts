/** A real vault with its readers, beside a plain model of who should read what. */
import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect } from 'vitest'
import type { NewVault, Session, Vault } from '../../../../main/engine/api.ts'
import { openBundle } from '../../../../main/format/bundle.ts'
import { fromHex } from '../../../../main/format/bytes.ts'
import { objectFile } from '../../../../main/format/layout.ts'
import { openRenewal } from '../../../../main/format/renewal.ts'
import type { Root } from '../../../../main/format/root.ts'
import { readBundleFile } from '../../../../main/input/bundle.ts'
import type { Policy } from '../../../../shared/policy.ts'
import type { ChangeOptions, ExportedBundle, Impact, PolicyChange } from '../../../../shared/vault.ts'
import { objectFiles, quickFolder } from '../../../support/folders.ts'
import { makeOffice, openProfile, readAll, writeTree } from '../../../support/office.ts'
import { passphraseKey } from '../../../support/reference-kdf.ts'
import { Archive } from './archive.ts'

export interface Label {
  name: string
  reads: Label[]
}

export interface User {
  name: string
  labels: Label[]
  /** Every secret ever issued to them, and those of their last bundle. */
  secrets: string[]
  bundle: string[]
  personalKeys: string[]
  /** No change since their last export has named them for renewal. */
  renewed: boolean
  passphrase?: string
  reader?: { session: Session; vault: Vault }
}

export function newUser(name: string, labels: Label[]): User {
  return { name, labels, secrets: [], bundle: [], personalKeys: [], renewed: false }
}

export function readBy({ labels }: Pick<User, 'labels'>) {
  const read = new Set(labels)
  for (const label of read) for (const below of label.reads) read.add(below)
  return read
}

const names = (items: Iterable<{ name: string }>) => [...items].map(({ name }) => name)

export class World {
  labels: Label[]
  users: User[]
  /** Users who were removed, and finders of lost bundles. They may read nothing. */
  readonly outsiders: User[] = []
  files = new Map<string, { label: Label; text: string }>()
  exported = false
  office!: Awaited<ReturnType<typeof makeOffice>>
  readonly #archive = new Archive()
  #readers = 0
  readonly #passphrases = new Set<string>()

  private constructor(labels: Label[], users: User[]) {
    this.labels = labels
    this.users = users
  }

  static async create(labels: Label[], users: User[], options: Omit<NewVault, 'policy'> = {}) {
    const world = new World(labels, users)
    world.office = await makeOffice({ ...options, dir: quickFolder(), policy: world.document() })
    world.#archive.follow(world.office.path, world.office.recoveryPhrase)
    world.#archive.keepCopy()
    return world
  }

  document(): Policy {
    return {
      labels: this.labels.map(({ name, reads }) => ({ name, reads: names(reads) })),
      users: this.users.map(({ name, labels }) => ({ name, labels: names(labels) })),
    }
  }

  async write(folder: string, label: Label, texts: Record<string, string>) {
    const source = writeTree(join(this.office.dir, 'source', folder), texts)
    expect((await this.office.vault.add([source], { label: label.name })).skipped).toEqual([])
    for (const [name, text] of Object.entries(texts)) this.files.set(`${folder}/${name}`, { label, text })
  }

  /** `edit` changes the model and returns the same change for the engine, which previews it first. */
  async change(edit: () => PolicyChange, options: ChangeOptions = {}) {
    const before = new Map(this.users.map((user) => [user, readBy(user)]))
    const change = edit()
    const preview = await this.office.vault.changePolicy(change, { ...options, dryRun: true })
    const impact = await this.office.vault.changePolicy(change, options)
    expect({ ...preview, applied: impact.applied, exposedBytes: impact.exposedBytes }).toEqual(impact)

    const access = [...new Set([...this.users, ...before.keys()])].map((user) => {
      const [had, has] = [before.get(user) ?? new Set<Label>(), readBy(user)]
      const [gains, loses] = [names(has.difference(had)).sort(), names(had.difference(has)).sort()]
      return { user: user.name, gains, loses }
    })
    expect(
      impact.access.map(({ user, gains, loses }) => ({
        user,
        gains: gains.toSorted(),
        loses: loses.toSorted(),
      })),
    ).toEqual(access.filter(({ gains, loses }) => gains.length + loses.length > 0))
    this.noteRenewals(impact)
    return impact
  }

  noteRenewals({ renew }: Impact) {
    for (const user of this.users) if (renew.includes(user.name)) user.renewed = false
  }

  remove(user: User) {
    this.users = this.users.filter((other) => other !== user)
    this.outsiders.push(Object.assign(user, { labels: [], renewed: false }))
  }

  /** From now on somebody else has all that the user was given. */
  loseBundle(user: User) {
    this.outsiders.push({
      ...newUser(`finder of ${user.name}`, []),
      secrets: [...user.secrets],
      personalKeys: [...user.personalKeys],
    })
    user.passphrase = undefined
  }

  /** The thief has the owner key of the vault that is left behind. */
  moveTo(path: string, recoveryPhrase: string) {
    this.outsiders.push({ ...newUser('the thief', []), secrets: this.#archive.follow(path, recoveryPhrase) })
    Object.assign(this.office, { path, recoveryPhrase })
  }

  /** The stick holds the objects of the user's labels and no others, whoever had it before. */
  async share(user: User, stick: string) {
    const { bundles } = await this.office.vault.share([user.name], stick)
    this.#archive.keepCopy()
    const ids = [...readBy(user)].flatMap(({ name }) => [...this.#archive.objectsOf.get(name)!.keys()])
    expect(objectFiles(join(stick, 'vault')), 'the objects on the stick').toEqual(ids.map(objectFile).sort())
    expect(readdirSync(stick).filter((name) => name.endsWith('.kgbundle'))).toEqual([
      basename(bundles[0]!.file),
    ])
    await this.#handOver(user, bundles[0]!)
  }

  async post() {
    const { vault } = this.office
    const isRefused = (await vault.notices()).some(({ kind }) => kind === 'unsure')
    if (isRefused) return expect(vault.postRenewals()).rejects.toMatchObject({ code: 'read-only-copy' })
    const { posted } = await vault.postRenewals()
    for (const user of this.users) if (posted.includes(user.name) && user.reader) user.renewed = true
  }

  /** Whoever has a personal key gets every renewal that it opens, whether or not it is meant for them. */
  #fetchRenewals({ renewals }: Root) {
    for (const user of [...this.users, ...this.outsiders]) {
      for (const grant of user.personalKeys.flatMap((key) =>
        [...renewals.values()].flatMap((sealed) => openRenewal(sealed, fromHex(key)) ?? []),
      )) {
        user.bundle = grant.anchors.map(({ secret }) => secret)
        user.secrets = [...new Set([...user.secrets, ...user.bundle])]
      }
    }
  }

  async export(user: User) {
    const { vault, dir } = this.office
    await this.#handOver(user, await vault.exportBundle(user.name, join(dir, 'bundle.kgbundle')))
  }

  /** A passphrase is typed only when it is new, and a new one was never anybody's before. */
  async #handOver(user: User, { file, passphrase }: ExportedBundle) {
    const { dir, path } = this.office
    if (user.passphrase) expect(passphrase).toBe(user.passphrase)
    else expect(this.#passphrases).not.toContain(passphrase)
    const session =
      user.reader?.session ?? (await openProfile(join(dir, 'readers', String(this.#readers++)))).session
    await session.importBundle(file, user.passphrase && user.reader ? undefined : passphrase)
    this.#passphrases.add(passphrase)
    this.exported = true

    const sealed = readBundleFile(file)
    const { anchors, personalKey } = openBundle(sealed, await passphraseKey({ passphrase, kdf: sealed.kdf }))
    user.bundle = anchors.map(({ secret }) => secret)
    user.secrets.push(...user.bundle)
    user.personalKeys = [...new Set([...user.personalKeys, personalKey!])]
    user.reader ??= { session, vault: await session.open(path) }
    Object.assign(user, { passphrase, renewed: true })
  }

  /** Those who may not read a label, all together, open none of its objects but the exposed ones. All users together open nothing of the history. */
  async expectSecrecy() {
    const archive = this.#archive
    const root = archive.keepCopy()
    this.#fetchRenewals(root)
    expect(objectFiles(this.office.path)).toHaveLength(root.objects.size)
    const exposed = new Set(archive.exposed.map(({ pack }) => pack))
    for (const label of this.labels) {
      const excluded = [...this.users, ...this.outsiders].filter((user) => !readBy(user).has(label))
      const opened = archive.openedBy(
        excluded.flatMap((user) => user.secrets),
        label.name,
      )
      expect(
        opened.filter((id) => !exposed.has(id)),
        `outsiders open objects of ${label.name}`,
      ).toEqual([])
    }
    const everybodys = [...this.users, ...this.outsiders].flatMap((user) => user.secrets)
    expect(archive.openedBy(everybodys), 'users open the history').toEqual([])
    const status = await this.office.vault.status()
    const holdsExposed = ({ name }: Label) =>
      [...archive.objectsOf.get(name)!.keys()].some((id) => exposed.has(id))
    expect(status.exposedLabels!.toSorted(), 'exposed labels').toEqual(
      names(this.labels.filter(holdsExposed)).sort(),
    )
    expect(status.exposedBytes).toBe(archive.exposed.reduce((sum, { bytes }) => sum + bytes, 0))
  }

  /** After `expectSecrecy`, which takes the copy that the bundles are tried on. */
  async expectAccess() {
    const { vault } = this.office
    expect(await vault.policy()).toMatchObject(this.document())
    await this.#expectReads(vault, 'the owner', new Set(this.labels), true)
    const states = new Map((await vault.users()).map(({ name, bundle }) => [name, bundle]))
    for (const user of [...this.users, ...this.outsiders]) {
      if (!user.reader) continue
      const isCurrent = this.users.includes(user) && states.get(user.name) === 'current'
      if (user.renewed) expect(isCurrent, `${user.name} needs no renewal`).toBe(true)
      await this.#expectReads(user.reader.vault, user.name, readBy(user), isCurrent)
      if (!isCurrent || user.labels.length === 0) continue
      expect(await user.reader.vault.notices(), user.name).toEqual([])
      // The last bundle is enough without the earlier ones in the keyring.
      for (const { name } of readBy(user)) {
        const all = [...this.#archive.objectsOf.get(name)!.keys()]
        expect(this.#archive.openedBy(user.bundle, name), `${user.name} opens ${name}`).toEqual(all)
      }
    }
    const { ownersObjects, objectsOf } = this.#archive
    const tried = [ownersObjects, ...objectsOf.values()].flatMap((objects) => [...objects.keys()])
    expect(tried, 'every object is tried').toHaveLength(objectFiles(this.office.path).length)
  }

  async #expectReads(vault: Vault, who: string, labels: Set<Label>, all: boolean) {
    const allowed = [...this.files]
      .filter(([, { label }]) => labels.has(label))
      .map(([path, { label, text }]) => `${path} ${label.name} ${text}`)
    const found = []
    for (const { path, label } of await vault.list())
      found.push(`${path} ${label} ${await readAll(vault, path)}`)
    const expected = all ? allowed : found.filter((file) => allowed.includes(file))
    expect(found.toSorted(), `what ${who} reads`).toEqual(expected.toSorted())
  }
}
