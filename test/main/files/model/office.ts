/** A real vault and source folder, beside a plain model of which labels the owner has given each text. */
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { expect } from 'vitest'
import { isAtOrBelow } from '../../../../shared/paths.ts'
import { POLICY, readAll } from '../../../support/office.ts'
import { routine } from '../../../support/routine.ts'

/** A file or folder on disk. It keeps its label through renames and edits, as its owner would expect. */
export interface Item {
  name: string
  parent?: Item
  /** Only a file has one, and no two are the same. */
  text?: string
  /** Where the vault last found it, and the labels that it may have. With none, it has its folder's. */
  placed?: string
  labels?: string[]
}

export interface Stored {
  path: string
  label: string
  text: string
}

export const pathOf = ({ parent, name }: Item): string => (parent ? `${pathOf(parent)}/${name}` : name)
export const isInside = (item: Item | undefined, folder: Item): boolean =>
  !!item && (item === folder || isInside(item.parent, folder))
const labelsOf = (item: Item): string[] => item.labels ?? labelsOf(item.parent!)

export class Office {
  readonly top: Item = { name: 'office', placed: 'office', labels: ['Staff'] }
  items: Item[] = [this.top]
  files: Stored[] = []
  policy = structuredClone(POLICY)
  real!: Awaited<ReturnType<typeof routine>>
  /** For each text, the labels that the owner has given it. */
  readonly #given = new Map<string, Set<string>>()
  readonly #everStored = new Set<string>()
  readonly #versions = new Map<string, string>()
  /** The state before each change that can be undone. */
  readonly #earlier = new Map<string, { files: Stored[]; items: [Item, Item][] }>()

  static async create() {
    const office = new Office()
    office.real = await routine({})
    return office
  }

  #disk(item: Item) {
    return this.real.at('..', pathOf(item))
  }

  make(item: Item) {
    this.items.push(item)
    if (item.text === undefined) mkdirSync(this.#disk(item))
    else this.rewrite(item, item.text)
    return item
  }

  rewrite(file: Item, text: string) {
    writeFileSync(this.#disk(file), (file.text = text))
  }

  shift(item: Item, to: Partial<Item>) {
    // A folder takes along the label that it had from above.
    if (item.placed && item.text === undefined) item.labels = labelsOf(item)
    const from = this.#disk(item)
    renameSync(from, this.#disk(Object.assign(item, to)))
  }

  delete(item: Item) {
    rmSync(this.#disk(item), { recursive: true })
    this.items = this.items.filter((each) => !isInside(each, item))
  }

  give(text: string, ...labels: string[]) {
    this.#given.set(text, new Set([...(this.#given.get(text) ?? []), ...labels]))
  }

  /** The labels at or below one of these. */
  below(labels: string[]) {
    const all = new Set(labels)
    for (const label of all)
      for (const next of this.policy.labels.find(({ name }) => name === label)?.reads ?? []) all.add(next)
    return all
  }

  async update(run: () => Promise<{ skipped: { path: string }[] }>) {
    for (const item of this.items) if (item.text !== undefined) this.give(item.text, ...labelsOf(item))
    const held = new Set((await run()).skipped.map(({ path }) => path))
    const stored = new Map((await this.#read()).map((file) => [file.path, file]))
    for (const item of this.items.filter((each) => !held.has(pathOf(each)))) {
      item.placed = pathOf(item)
      if (item.text !== undefined) item.labels = [stored.get(item.placed)!.label]
    }
  }

  /** What lies there but is not in the vault may keep a rule of its own. */
  relabelled(path: string, label: string, keepNarrower: boolean) {
    for (const file of this.files.filter((each) => isAtOrBelow(each.path, path))) this.give(file.text, label)
    for (const item of this.items.filter(({ placed }) => placed && isAtOrBelow(placed, path))) {
      const isInVault = this.files.some((file) => isAtOrBelow(file.path, item.placed!))
      item.labels =
        item.placed === path || (isInVault && !keepNarrower) ? [label] : [label, ...labelsOf(item)]
    }
  }

  labelDeleted(from: string, to: string) {
    for (const labels of this.#given.values()) if (labels.has(from)) labels.add(to)
    for (const item of this.items) item.labels &&= item.labels.map((label) => (label === from ? to : label))
  }

  /** Runs a step, and checks the vault. */
  async step(take: () => unknown) {
    const before = { files: this.files, items: this.items.map((item): [Item, Item] => [item, { ...item }]) }
    await take()
    const last = await this.real.vault.lastChange()
    if (last && !this.#earlier.has(last.id)) this.#earlier.set(last.id, before)
    this.files = await this.#read()
    this.#expectNoLeak()
    await this.#expectNoLoss()
  }

  async undo() {
    const last = await this.real.vault.lastChange()
    const earlier = last && this.#earlier.get(last.id)
    if (!earlier || earlier.files.length === 0) return
    await this.real.vault.undo(last.id)
    expect(await this.#read(), 'the files after an undo').toEqual(earlier.files)
    for (const { text, label } of earlier.files) this.give(text, label)
    const known = new Map(earlier.items)
    for (const item of this.items)
      Object.assign(item, { placed: known.get(item)?.placed, labels: known.get(item)?.labels })
  }

  async #read(vault = this.real.vault): Promise<Stored[]> {
    return Promise.all(
      (await vault.list()).map(async ({ path, label }) => ({
        path,
        label,
        text: `${await readAll(vault, path)}`,
      })),
    )
  }

  /** A label is given if it is one that the owner named, or one above that, which has no other readers. */
  #expectNoLeak() {
    for (const { path, label, text } of this.files) {
      const given = [...(this.#given.get(text) ?? [])]
      expect(
        given.some((each) => this.below([label]).has(each)),
        `leak: ${path} has ${label}, and was given ${given}`,
      ).toBe(true)
    }
    for (const { text } of this.files) this.#given.delete(text)
    for (const { text, label } of this.files) this.give(text, label)
  }

  async #expectNoLoss() {
    const kept = new Set(this.files.map(({ text }) => text))
    for (const text of kept) this.#everStored.add(text)
    for (const { id } of await this.real.vault.versions()) kept.add(await this.textOf(id))
    expect([...this.#everStored.difference(kept)], 'lost').toEqual([])
  }

  async textOf(version: string) {
    if (!this.#versions.has(version)) this.#versions.set(version, await this.real.read({ version }))
    return this.#versions.get(version)!
  }

  /** With their real bundles, users read just the files of their labels. */
  async expectReaders() {
    for (const { name, labels } of this.policy.users) {
      const allowed = this.files.filter(({ label }) => this.below(labels).has(label))
      expect(await this.#read((await this.real.reader(name)).vault), name).toEqual(allowed)
    }
  }
}
