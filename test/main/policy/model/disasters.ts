/** Copies of the world's vault, and the losses that they are for. */
import { renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { storedIn } from '../../../support/folders.ts'
import { openProfile } from '../../../support/office.ts'
import { newUser, type User, type World } from './world.ts'

export class Disasters {
  readonly #world: World
  /** Each computer and each vault has copies of its own. */
  #era = 0
  /** The model as it was at the last backup. */
  backedUp?: Pick<World, 'labels' | 'users' | 'files'>

  constructor(world: World) {
    this.#world = world
  }

  #place(name: string) {
    return join(this.#world.office.dir, `${name} ${this.#era}`)
  }

  share(user: User) {
    return this.#world.share(user, this.#place('stick'))
  }

  async backUp() {
    const { office, labels, users, files } = this.#world
    await office.vault.backup(this.#place('backup'))
    expect(storedIn(this.#place('backup'))).toEqual(storedIn(office.path))
    this.backedUp = structuredClone({
      labels,
      users: users.map((user) => newUser(user.name, user.labels)),
      files,
    })
  }

  async #recover({ fromBackup }: { fromBackup: boolean }) {
    const { office } = this.#world
    await office.engine.close()
    if (fromBackup) {
      rmSync(office.path, { recursive: true })
      renameSync(this.#place('backup'), office.path)
    }
    this.#nextEra()
    Object.assign(office, await openProfile(this.#place('owner')))
    await office.session.recover(office.path, office.recoveryPhrase)
    return (office.vault = await office.session.open(office.path))
  }

  #nextEra() {
    this.#era++
    this.backedUp = undefined
  }

  async loseProfile() {
    await (await this.#recover({ fromBackup: false })).confirmNewest()
  }

  /** The backup knows nothing of the last export, and is put into use as the command allows. */
  async loseAllAfterExport(user: User) {
    const { passphrase, renewed } = user
    await this.backUp()
    await this.#world.export(user)
    Object.assign(user, { passphrase, renewed, reader: undefined })
    await (await this.#recover({ fromBackup: true })).confirmNewest()
  }

  /** All that was issued before counts as lost, to users who were removed since the backup too. */
  async loseAllAndRestore(defer: boolean) {
    const world = this.#world
    for (const user of world.users) world.loseBundle(user)
    for (const outsider of world.outsiders) outsider.reader = undefined
    Object.assign(world, this.backedUp)
    await (await this.#recover({ fromBackup: true })).restore({ defer })
  }

  async rekey(leaving: User[]) {
    const { office, users, outsiders } = this.#world
    for (const user of leaving) this.#world.remove(user)
    this.#nextEra()
    const path = this.#place('vault')
    const { recoveryPhrase } = await office.vault.rekey(path, { without: leaving.map(({ name }) => name) })
    this.#world.moveTo(path, recoveryPhrase)
    for (const user of [...users, ...outsiders])
      Object.assign(user, { passphrase: undefined, renewed: false, reader: undefined })
    office.vault = await office.session.open(path)
  }
}
