/** A random routine of an owner's. The same seed gives the same steps. */
import { expect } from 'vitest'
import { hasCode } from '../../../../shared/errors.ts'
import { folderOf } from '../../../../shared/paths.ts'
import { dice } from '../../../support/dice.ts'
import { isInside, Office, pathOf } from './office.ts'

const unless =
  (...codes) =>
  (error) => {
    if (!hasCode(error, ...codes)) throw error
  }

/** Each step with its weight, which is zero where it cannot be taken. */
function stepsOf(office: Office, { below, pick, name }: ReturnType<typeof dice>) {
  const { vault } = office.real
  const { items, files, policy, top } = office
  const folders = items.filter(({ text }) => text === undefined)
  const documents = items.filter(({ text }) => text !== undefined)
  const [folder, document, item, file] = [pick(folders), pick(documents), pick(items.slice(1)), pick(files)]
  const label = pick(policy.labels).name
  const inVault = file && (below(2) && folderOf(file.path) !== top.name ? folderOf(file.path) : file.path)
  const change = (options?) => vault.changePolicy({ kind: 'apply', policy }, options)

  async function relabel() {
    const [path, keepNarrower] = [below(8) ? inVault : top.name, below(2) === 0]
    await vault.relabel([path], label, { keepNarrower })
    office.relabelled(path, label, keepNarrower)
  }
  async function restore() {
    const version = pick(await vault.versions())
    if (!version) return
    const text = await office.textOf(version.id)
    const chosen = () => (office.give(text, label), vault.restoreVersions([version.id], label))
    office.give(text, version.label!)
    const [{ path, label: now }] = (
      (await vault.restoreVersions([version.id]).catch(unless('label-needed'))) ?? (await chosen())
    ).changes
    expect(await office.real.read(path)).toBe(text)
    for (const each of documents) if (each.placed === path) each.labels = [...each.labels!, now]
  }
  function editInPlace() {
    const text = name('edit')
    office.give(text, file.label)
    return office.real.edit(file.path, text)
  }
  function deleteLabel() {
    const [from, to] = ['People', pick(['Board', 'Finance', 'Staff'])]
    policy.labels = policy.labels.filter((each) => each.name !== from)
    for (const each of policy.labels) each.reads = each.reads.filter((other) => other !== from)
    for (const each of policy.users) each.labels = each.labels.filter((other) => other !== from)
    office.labelDeleted(from, to)
    return change({ moveFiles: [{ from, to }] })
  }

  const when = (condition: unknown, weight: number) => (condition ? weight : 0)
  const steps: Record<string, [number, () => unknown]> = {
    'new file': [
      when(documents.length < 12, 6),
      () => office.make({ name: name('file'), parent: folder, text: name('text') }),
    ],
    'new folder': [when(folders.length < 6, 2), () => office.make({ name: name('folder'), parent: folder })],
    'edit on disk': [when(document, 4), () => office.rewrite(document, name('text'))],
    'rename on disk': [when(item, 4), () => office.shift(item, { name: name('renamed') })],
    'move on disk': [when(item && !isInside(folder, item), 4), () => office.shift(item, { parent: folder })],
    'delete on disk': [when(documents.length > 5, 1), () => office.delete(item)],
    update: [6, () => office.update(() => vault.update())],
    prune: [3, () => office.update(() => vault.update({ prune: true }))],
    'add again': [
      2,
      () => office.update(() => office.real.addAgain({ label: top.labels![0], prune: below(2) === 0 })),
    ],
    relabel: [when(file, 6), relabel],
    move: [
      when(file, 2),
      () =>
        vault
          .move([inVault], `${below(2) ? 'archive' : pathOf(folder)}/`)
          .catch(unless('exists', 'bad-input')),
    ],
    remove: [when(file, 1), () => vault.remove([inVault])],
    'edit in place': [when(file, 2), editInPlace],
    undo: [2, () => office.undo()],
    restore: [2, restore],
    'set a user': [1, () => ((pick(policy.users).labels = [label]), change())],
    'delete a label': [when(policy.labels.length === 4 && below(4) === 0, 1), deleteLabel],
  }
  return steps
}

/** Checks the vault after every step. Returns the steps taken. */
export async function live(seed: number, length: number, prepare?: (office: Office) => unknown) {
  const chance = dice(`routine ${seed}`)
  const office = await Office.create()
  await prepare?.(office)
  for (const parent of [office.top, ...['a', 'b'].map((name) => office.make({ name, parent: office.top }))]) {
    for (const _ of [1, 2]) office.make({ name: chance.name('file'), parent, text: chance.name('text') })
  }
  const taken: string[] = []
  try {
    while (taken.length < length) {
      const steps = stepsOf(office, chance)
      const lots = Object.entries(steps).flatMap(([title, [weight]]) => Array<string>(weight).fill(title))
      taken.push(taken.length === 0 ? 'update' : chance.pick(lots))
      await office.step(steps[taken.at(-1)!]![1])
    }
    await office.expectReaders()
  } catch (error) {
    ;(error as Error).message += `\nwith seed ${seed}, after: ${taken.join(', ')}`
    throw error
  }
  return taken
}
