/** A random life for a vault. The same seed gives the same steps. */
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { PRFS, STRATEGIES, type Strategy } from '../../../../shared/policy.ts'
import type { ChangeOptions, PolicyChange } from '../../../../shared/vault.ts'
import { dice } from '../../../support/dice.ts'
import { readAll } from '../../../support/office.ts'
import { Disasters } from './disasters.ts'
import { type Label, newUser, readBy, type User, World } from './world.ts'

/** Each step with its weight, which is zero where it cannot be taken. */
function stepsOf(
  world: World,
  disasters: Disasters,
  { below, pick, some, name }: ReturnType<typeof dice>,
  strategy: Strategy,
) {
  const { vault, dir } = world.office
  const { labels, users, files } = world
  const [label, user, path] = [pick(labels), pick(users), pick([...files.keys()])]
  const others = labels.filter((other) => other !== label)
  const linked = labels.filter(({ reads }) => reads.length > 0)
  const linkable = others.filter(
    (other) => !readBy({ labels: [other] }).has(label) && !label.reads.includes(other),
  )
  const held = ({ labels }: User) => labels.map((each) => each.name)
  const defer = below(2) === 0

  const change = (edit: () => PolicyChange) => world.change(edit, { defer })
  /** Through a whole document, in which the ids make a changed name a rename. */
  async function apply(edit: () => unknown, options?: ChangeOptions) {
    const old = await vault.policy()
    const oldIds = [...old.labels, ...old.users].map(({ id }) => id)
    const ids = new Map([...labels, ...users].map((item, at) => [item, oldIds[at]]))
    const edited = (): PolicyChange => {
      edit()
      const policy = world.document()
      policy.labels.forEach((item, at) => (item.id = ids.get(world.labels[at]!)))
      policy.users.forEach((item, at) => (item.id = ids.get(world.users[at]!)))
      return { kind: 'apply', policy }
    }
    return world.change(edited, { defer, ...options })
  }
  async function expectNoRotation(changing: ReturnType<typeof change>) {
    expect(await changing).toMatchObject({ rotated: [], reencryptBytes: 0 })
  }
  function addUser() {
    // A name may come back, and its new bearer has no claim on the old one's keys.
    const free = world.outsiders.filter((gone) => users.every((each) => each.name !== gone.name))
    const added = newUser(free.length > 0 && below(2) ? pick(free).name : name('user'), some(labels))
    world.users = [...world.users, added]
    return { name: added.name, labels: held(added) }
  }
  function setUser() {
    user.labels = some(labels)
    return { name: user.name, labels: held(user) }
  }
  function addLabel() {
    const added = { name: name('label'), reads: some(labels) }
    const beneath = readBy({ labels: added.reads })
    for (const above of some(labels.filter((each) => !beneath.has(each)))) above.reads.push(added)
    world.labels = world.labels.toSpliced(below(labels.length + 1), 0, added)
  }
  function unlink() {
    const { reads } = pick(linked)
    reads.splice(below(reads.length), 1)
  }
  function deleteLabel() {
    const heir = pick(others)
    const edit = () => {
      world.labels = others
      for (const each of others) each.reads = each.reads.filter((other) => other !== label)
      for (const each of users) each.labels = each.labels.filter((other) => other !== label)
      for (const file of files.values()) if (file.label === label) file.label = heir
    }
    return apply(edit, { moveFiles: [{ from: label.name, to: heir.name }] })
  }
  function renameLabel(): PolicyChange {
    const from = label.name
    return { kind: 'rename-label', from, to: (label.name = name('label')) }
  }
  async function restore() {
    const leaving = users.length > 2 ? some(users).slice(0, 1) : []
    for (const each of users) world.loseBundle(each)
    for (const each of leaving) world.remove(each)
    world.noteRenewals(await vault.restore({ defer, without: leaving.map((each) => each.name) }))
  }
  async function renewAll() {
    for (const each of users) if (!each.renewed) await world.export(each)
  }
  function update() {
    const [folder, file] = path.split('/')
    rmSync(join(dir, 'source'), { recursive: true, force: true })
    return world.write(folder!, files.get(path)!.label, { [file!]: name('a new text') })
  }
  async function move() {
    const to = `${name('moved')}/file`
    await vault.move([path], to)
    files.set(to, files.get(path)!).delete(path)
  }

  async function restoreVersion() {
    const version = pick(await vault.versions())
    if (!version) return
    const text = String(await readAll(vault, { version: version.id }))
    const { changes } = await vault.restoreVersions([version.id], label.name)
    files.set(changes[0]!.path, { label, text })
  }

  const when = (condition: boolean, weight: number) => (condition ? weight : 0)
  const steps: Record<string, [number, () => unknown]> = {
    'add a user': [
      when(users.length < 6, 3),
      () => expectNoRotation(change(() => ({ kind: 'add-user', ...addUser() }))),
    ],
    'set a user': [3, () => change(() => ({ kind: 'set-user', ...setUser() }))],
    'import users': [
      when(users.length < 6, 1),
      () => change(() => ({ kind: 'import-users', users: [setUser(), addUser()] })),
    ],
    'remove a user': [
      when(users.length > 2, 3),
      () => change(() => (world.remove(user), { kind: 'remove-user', name: user.name })),
    ],
    'reset a user': [
      1,
      () => change(() => (world.loseBundle(user), { kind: 'reset-user', name: user.name })),
    ],
    'rename a user': [1, () => expectNoRotation(apply(() => (user.name = name('user'))))],
    'add a label': [when(labels.length < 8, 3), () => expectNoRotation(apply(addLabel))],
    'delete a label': [when(labels.length > 3, 3), deleteLabel],
    'rename a label': [1, () => expectNoRotation(change(renameLabel))],
    'rotate a label': [2, () => change(() => ({ kind: 'rotate-label', name: label.name }))],
    link: [
      when(linkable.length > 0, 3),
      () => expectNoRotation(apply(() => label.reads.push(pick(linkable)))),
    ],
    unlink: [when(linked.length > 0, 3), () => apply(unlink)],
    'several edits at once': [
      when(linked.length > 0 && labels.length < 8, 2),
      () => apply(() => [unlink(), addLabel(), setUser()]),
    ],
    replan: [2, () => change(() => ({ kind: 'replan', strategy }))],
    'replan to any strategy': [1, () => change(() => ({ kind: 'replan', strategy: pick(STRATEGIES) }))],
    restore: [when(world.exported, 1), restore],
    export: [world.exported ? 4 : 0, () => world.export(user)],
    'renew all': [world.exported ? 8 : 0, renewAll],
    share: [when(world.exported && user.labels.length > 0, 2), () => disasters.share(user)],
    'post renewals': [when(world.exported, 4), () => world.post()],
    'back up': [3, () => disasters.backUp()],
    'lose the profile': [1, () => disasters.loseProfile()],
    'lose all just after an export': [2, () => disasters.loseAllAfterExport(user)],
    'lose all, and restore a backup': [
      when(!!disasters.backedUp, 3),
      () => disasters.loseAllAndRestore(defer),
    ],
    rekey: [1, () => disasters.rekey(users.length > 2 && defer ? [user] : [])],
    'add files': [
      when(files.size < 14, 3),
      () => world.write(name('folder'), label, { a: name('text'), b: name('text') }),
    ],
    'update a file': [1, update],
    'remove a file': [when(files.size > 4, 1), () => (files.delete(path), vault.remove([path]))],
    'restore a version': [2, restoreVersion],
    'move a file': [1, move],
    'relabel a file': [2, () => vault.relabel([path], (files.get(path)!.label = label).name)],
    're-encrypt': [3, async () => expect(await vault.reencrypt()).toMatchObject({ exposedBytes: 0 })],
  }
  return { steps, renewAll }
}

/** Checks the vault after every step. The first few come before any export. Returns the steps taken. */
export async function live(strategy: Strategy, seed: number, length: number) {
  const chance = dice(`${strategy} ${seed}`)
  const labels: Label[] = []
  for (let count = 5; count > 0; count--)
    labels.unshift({ name: chance.name('label'), reads: chance.some(labels) })
  const users = labels.slice(0, 4).map(() => newUser(chance.name('user'), chance.some(labels)))
  const world = await World.create(labels, users, { strategy, prf: PRFS[seed % PRFS.length] })
  for (const label of labels) await world.write(chance.name('folder'), label, { a: chance.name('text') })

  const disasters = new Disasters(world)
  const firstExport = chance.below(6)
  const taken: string[] = []
  try {
    await world.expectSecrecy()
    while (taken.length < length) {
      const { steps, renewAll } = stepsOf(world, disasters, chance, strategy)
      const lots = Object.entries(steps).flatMap(([title, [weight]]) => Array<string>(weight).fill(title))
      const isFirstExport = taken.length === firstExport
      taken.push(isFirstExport ? 'renew all' : chance.pick(lots))
      await (isFirstExport ? renewAll : steps[taken.at(-1)!]![1])()
      await world.expectSecrecy()
      await world.expectAccess()
    }
  } catch (error) {
    ;(error as Error).message += `\nwith ${strategy}, seed ${seed}, after: ${taken.join(', ')}`
    throw error
  }
  return taken
}
