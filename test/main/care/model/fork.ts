/** Two owner computers that change one synced vault at random. The same seed gives the same changes. */
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import type { Vault } from '../../../../main/engine/api.ts'
import { hasCode } from '../../../../shared/errors.ts'
import { dice } from '../../../support/dice.ts'
import { copyOf, noticeKinds, quickFolder } from '../../../support/folders.ts'
import { makeOffice, openProfile, pathsIn, POLICY, readAll, writeTree } from '../../../support/office.ts'
import { syncClient } from '../../../support/sync.ts'

type Chance = ReturnType<typeof dice>
type Sync = (choose?: (due: string[]) => string[]) => void

/** Every text is new, and its first word names the file that it is a version of. */
const fileOf = (text: string) => text.split(' ')[0]!

/** Labels and users by id. */
async function look(vault: Vault) {
  const [{ labels, users }, report] = [await vault.policy(), await vault.accessReport()]
  const idOf = (name: string) => labels.find((label) => label.name === name)!.id!
  const files = new Map<string, string>()
  for (const { path, label } of await vault.list()) files.set(String(await readAll(vault, path)), idOf(label))
  const versions = new Set<string>()
  for (const { id } of await vault.versions()) versions.add(String(await readAll(vault, { version: id })))
  const reads = new Map(users.map(({ id }, at) => [id!, new Set(report.users[at]!.reads.map(idOf))]))
  return {
    files,
    versions,
    users: [...reads.keys()],
    labels: new Set(labels.map(({ id }) => id!)),
    reads: (user: string, label?: string) => reads.get(user)?.has(label!) ?? false,
    labelOf: (file: string) => [...files].find(([text]) => fileOf(text) === file)?.[1],
  }
}
type Look = Awaited<ReturnType<typeof look>>

async function change(
  vault: Vault,
  dir: string,
  { below, pick, some, name }: Chance,
  give: (user: string) => Promise<void>,
) {
  const [policy, files] = [await vault.policy(), await vault.list()]
  const { labels, users } = policy
  const [label, other, user, file] = [pick(labels), pick(labels), pick(users), pick(files)]
  const options = { defer: below(3) === 0 }
  const held = () => some(labels).map((each) => each.name)
  const apply = (more = {}) => vault.changePolicy({ kind: 'apply', policy }, { ...options, ...more })
  function put(path: string, text: string, as: string) {
    const [folder, own] = path.split('/')
    rmSync(join(dir, 'source'), { recursive: true, force: true })
    return vault.add([writeTree(join(dir, 'source', folder!), { [own!]: text })], { label: as })
  }
  const steps = {
    add: () => put(`${name('folder')}/file`, name('file'), label.name),
    'add beside': () => put(`${file.path.split('/')[0]}/new`, name('file'), file.label),
    edit: async () =>
      put(file.path, `${fileOf(String(await readAll(vault, file.path)))} ${name('edit')}`, file.label),
    remove: () => vault.remove([file.path]),
    move: () => vault.move([file.path], `${name('moved')}/file`),
    relabel: () => vault.relabel([below(2) ? file.path : file.path.split('/')[0]!], label.name),
    'add a user': () =>
      vault.changePolicy({ kind: 'add-user', name: `newcomer ${below(2)}`, labels: held() }),
    'set a user': () => vault.changePolicy({ kind: 'set-user', name: user.name, labels: held() }, options),
    'remove a user': () => vault.changePolicy({ kind: 'remove-user', name: user.name }, options),
    'reset a user': () => vault.changePolicy({ kind: 'reset-user', name: user.name }, options),
    rotate: () => vault.changePolicy({ kind: 'rotate-label', name: label.name }, options),
    'rename a label': () => vault.changePolicy({ kind: 'rename-label', from: label.name, to: name('label') }),
    'add a label': () => (labels.push({ name: `new label ${below(2)}`, reads: held() }), apply()),
    link: () => (label.reads.push(other.name), apply()),
    unlink: () => (label.reads.pop(), apply()),
    'delete a label'() {
      policy.labels = labels.filter((each) => each !== label)
      for (const each of labels) each.reads = each.reads.filter((one) => one !== label.name)
      for (const each of users) each.labels = each.labels.filter((one) => one !== label.name)
      return apply({ moveFiles: [{ from: label.name, to: other.name }] })
    },
    export: () => give(user.name),
  }
  const title = pick([...Object.keys(steps), 'edit', 'edit', 'relabel', 'remove'])
  if (!file || !user) return 'nothing'
  // A drawn change may close a cycle, or repeat a name.
  return steps[title]().then(
    () => title,
    (error) =>
      hasCode(error, 'bad-input', 'cycle', 'exists', 'unknown-label') ? `(${title})` : Promise.reject(error),
  )
}

function expectNothingLost(base: Look, sides: Look[], joined: Look) {
  for (const [at, side] of sides.entries()) {
    for (const text of side.files.keys()) {
      const isEnded = base.files.has(text) && !sides[1 - at]!.files.has(text)
      expect(joined.files.has(text) || (isEnded && joined.versions.has(text)), `"${text}" is lost`).toBe(true)
    }
    for (const text of side.versions)
      expect(joined.files.has(text) || joined.versions.has(text), `the version "${text}" is lost`).toBe(true)
  }
  for (const text of joined.files.keys())
    expect(
      sides.some(({ files }) => files.has(text)),
      `"${text}" has come back`,
    ).toBe(true)
}

function expectNothingLeaked(base: Look, sides: Look[], joined: Look) {
  for (const user of joined.users) {
    for (const label of [...joined.labels].filter((each) => joined.reads(user, each))) {
      expect(
        sides.some((side) => side.reads(user, label)),
        'a user reads a label that neither side gave them',
      ).toBe(true)
      const isTaken = base.reads(user, label) && sides.some((side) => !side.reads(user, label))
      expect(isTaken, 'a user reads a label that one side took from them').toBe(false)
    }
    for (const [text, label] of [...joined.files].filter(([, each]) => joined.reads(user, each))) {
      const file = fileOf(text)
      for (const [at, side] of sides.entries()) {
        const [other, here] = [sides[1 - at]!, side.labelOf(file)]
        const isTaken =
          base.reads(user, base.labelOf(file)) && (here ? !side.reads(user, here) : base.files.has(text))
        // The owner may have given it anew on the other side, by a wider label on the file or on the user.
        const isGiven =
          here &&
          ((other.labelOf(file) === label && label !== base.labelOf(file) && here === base.labelOf(file)) ||
            !base.reads(user, label))
        expect(isTaken && !isGiven, `a user reads "${text}", which one side took from them`).toBeFalsy()
      }
    }
  }
  for (const user of base.users.filter((each) => sides.some(({ users }) => !users.includes(each))))
    expect(joined.users, 'a removed user is back').not.toContain(user)
  for (const user of sides.flatMap(({ users }) => users).filter((each) => !base.users.includes(each)))
    expect(joined.users, 'a new user is lost').toContain(user)
}

/** `syncOf` is called while the two folders agree. Returns how many files the joined vault has. */
export async function forkAndJoin(
  seed: number,
  most: number,
  syncOf: (one: string, other: string) => Sync = syncClient,
) {
  const chance = dice(`fork ${seed}`)
  const office = await makeOffice({ dir: quickFolder() })
  const { dir, vault } = office
  const everybody = (await openProfile(join(dir, 'everybody'))).session
  const giveFrom = (from: Vault) => async (user: string) => {
    const { file, passphrase } = await from.exportBundle(user, join(dir, 'bundle.kgbundle'))
    await everybody.importBundle(file, passphrase)
  }
  for (const { name } of POLICY.labels)
    await office.add(name, name, { a: chance.name('file'), b: chance.name('file') })
  await giveFrom(vault)('chair')
  const laptop = (await openProfile(join(dir, 'laptop'))).session
  await laptop.recover(copyOf(office.path, join(dir, 'other')), office.recoveryPhrase)
  const vaults = [vault, await laptop.open(join(dir, 'other'))]
  await vaults[1]!.confirmNewest()
  const [sync, base] = [syncOf(vault.path, vaults[1]!.path), await look(vault)]

  const taken: string[][] = [[], []]
  try {
    for (const [at, each] of vaults.entries()) {
      for (let left = 1 + chance.below(most); left > 0; left--)
        taken[at]!.push(await change(each, dir, chance, giveFrom(each)))
      await giveFrom(each)((await each.users())[0]!.name)
    }
    const sides = [await look(vaults[0]!), await look(vaults[1]!)]
    const [joiner, follower] = chance.below(2) ? vaults : vaults.toReversed()
    let isEarly = false
    // An impatient owner tries while the sync is under way.
    for (let round = chance.below(3); round > 0; round--) {
      sync((due) => due.filter(() => chance.below(8) >= round))
      if (!(await noticeKinds(joiner!).catch(() => [])).includes('forked')) continue
      await joiner!.restore().then(
        () => (isEarly = true),
        (error) => hasCode(error, 'incomplete') || Promise.reject(error),
      )
    }
    sync()
    if ((await noticeKinds(joiner!)).includes('forked')) {
      const preview = await joiner!.restore({ dryRun: true })
      expect(await joiner!.restore()).toMatchObject({
        changes: preview.changes,
        conflicts: preview.conflicts,
        skipped: [],
      })
    }
    const joined = await look(joiner!)
    expectNothingLost(base, sides, joined)
    expectNothingLeaked(base, sides, joined)
    // What a join did not need may arrive after it.
    if (isEarly) await joiner!.repair({ removeStrays: true })
    sync()
    expect(await follower!.verify()).toMatchObject({ ok: true, problems: [] })
    expect((await look(follower!)).files).toEqual(joined.files)
    expect(await pathsIn(await everybody.open(joiner!.path)), 'what the earlier bundles open').toEqual([])
    return joined.files.size
  } catch (error) {
    ;(error as Error).message +=
      `\nwith seed ${seed}, after: ${taken.map((titles) => titles.join(', ')).join(' | ')}`
    throw error
  }
}
