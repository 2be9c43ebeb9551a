/** A draft's rules, which remember what they were so that a change can be undone. */
import { folderOf, isValidPath, nearestIn, rebased } from '../../shared/paths.ts'
import type { Rule } from '../format/owner-state.ts'
import type { Step } from '../format/undo-steps.ts'
import type { Hierarchy } from '../read/hierarchy.ts'
import { Rules } from '../read/rules.ts'

export class DraftRules extends Rules {
  readonly #commit: { id: number; generation: number }
  readonly #before = new Map<string, Rule | undefined>()

  constructor(rules: readonly Rule[], commit: { id: number; generation: number }) {
    super(rules)
    this.#commit = commit
  }

  get hasChanged(): boolean {
    return this.#before.size > 0
  }

  set(path: string, label: string | null, by: Rule['by'] = 'owner'): void {
    this.put({ path, label, by, generation: this.#commit.generation })
  }

  put({ path, label, by, generation }: Rule): void {
    if (!this.#before.has(path)) this.#before.set(path, this.at(path))
    this.byPath.set(path, { path, label, by, generation, changed: this.#commit.id })
  }

  drop(path: string): void {
    if (!this.#before.has(path) && this.at(path)) this.#before.set(path, this.at(path))
    this.byPath.delete(path)
  }

  /** For a join, whose rules keep the commits that set them. */
  replaceAll(rules: readonly Rule[]): void {
    for (const path of this.byPath.keys()) this.drop(path)
    for (const rule of rules) {
      if (!this.#before.has(rule.path)) this.#before.set(rule.path, undefined)
      this.byPath.set(rule.path, rule)
    }
  }

  /** Gives a file a rule of its own, if the one above it would give its next contents other readers. */
  protect(hierarchy: Hierarchy, path: string, labelId: string): void {
    const above = this.labelAt(path)
    if (above !== undefined && !hierarchy.isNarrower(above, labelId)) this.set(path, labelId)
  }

  /** Puts the rule in place unless the one that is there is narrower. If neither is, new files are held back. */
  putUnlessWider(hierarchy: Hierarchy, rule: Rule): void {
    const there = this.at(rule.path)
    const label = !there
      ? rule.label
      : there.label && rule.label && hierarchy.narrowerOf(there.label, rule.label)
    if (!there || there.label !== (label ?? null)) this.put({ ...rule, label: label ?? null })
  }

  /**
   * The rules that would give each new place the labels of its old one, each after those above it. `places`
   * maps old paths to new ones. `from` is the old path, and `inherited` marks the copy of a rule that stands above the old place.
   */
  copiesFor(places: ReadonlyMap<string, string>): (Rule & { from: string; inherited?: true })[] {
    const moves = new Map([...places].map(([from, to]) => [from, { from, to }]))
    const inherited = [...places].flatMap(([from, to]) => {
      const rule = this.at(from) ? undefined : this.nearest(folderOf(from))
      return rule ? [{ ...rule, path: to, from, by: 'owner', inherited: true } as const] : []
    })
    const own = this.within(new Set(places.keys())).map((rule) => {
      const { from, to } = nearestIn(moves, rule.path)!
      return { ...rule, path: rebased(rule.path, from, to), from: rule.path }
    })
    return [...inherited, ...own]
      .filter(({ path }) => isValidPath(path))
      .sort((a, b) => a.path.length - b.path.length)
  }

  undoSteps(): Step[] {
    return [...this.#before].map(([path, before]) => ({
      was: 'rule',
      path,
      before,
      after: this.at(path),
      left: this.labelAt(path) ?? '',
    }))
  }
}
