/** The rules by which folders carry labels. */
import type { BrowsePage, RuleInfo } from '../../shared/files.ts'
import { cleanPath, isCovered, nearestIn } from '../../shared/paths.ts'
import type { Rule } from '../format/owner-state.ts'
import type { Reading } from './access.ts'
import type { Copy, View } from './copy.ts'
import { inferRules } from './infer-rules.ts'
import { ownerOf } from './owner-guard.ts'

export class Rules {
  protected readonly byPath: Map<string, Rule>

  constructor(rules: readonly Rule[]) {
    this.byPath = new Map(rules.map((rule) => [rule.path, rule]))
  }

  at(path: string): Rule | undefined {
    return this.byPath.get(path)
  }

  nearest(path: string): Rule | undefined {
    return nearestIn(this.byPath, path)
  }

  /** The id of the label that a new file at the path takes, if a rule gives it one. */
  labelAt(path: string): string | undefined {
    return this.nearest(path)?.label ?? undefined
  }

  /** Those at or below any of the paths, each after those above it. */
  within(paths: ReadonlySet<string>): Rule[] {
    return this.all().filter((rule) => isCovered(rule.path, paths))
  }

  /** By path. */
  all(): Rule[] {
    return [...this.byPath.keys()].sort().map((path) => this.byPath.get(path)!)
  }
}

const known = new WeakMap<object, Rules>()

/** An owner's view. Format 1 has no rules, so there they follow from the files and the remembered sources. */
export async function rulesOf(copy: Copy, work: Reading, { root, owner, catalogs }: View): Promise<Rules> {
  const key = root.format > 1 ? owner!.state.rules : catalogs
  let rules = known.get(key)
  if (!rules) {
    const sources = copy.home.keyring.get('sources', copy.vaultId) ?? []
    rules = new Rules(
      root.format > 1
        ? owner!.state.rules
        : inferRules(owner!.hierarchy, await catalogs.pages(work), sources),
    )
    known.set(key, rules)
  }
  return rules
}

export async function listRules(copy: Copy, work: Reading): Promise<RuleInfo[]> {
  const snapshot = await copy.current(work)
  const { hierarchy } = ownerOf(copy, snapshot)
  return (await rulesOf(copy, work, snapshot))
    .all()
    .map(({ path, label }) => ({ path, label: label && hierarchy.nameOf(label) }))
}

export async function withFolderLabels(
  copy: Copy,
  work: Reading,
  view: View,
  folder: string,
  page: BrowsePage,
): Promise<BrowsePage> {
  const rules = await rulesOf(copy, work, view)
  const labelled = (path: string): { folderLabel?: string } => {
    const labelId = rules.labelAt(path)
    return labelId === undefined ? {} : { folderLabel: view.owner!.hierarchy.nameOf(labelId) }
  }
  const rows = page.rows.map((row) => (row.kind === 'folder' ? { ...row, ...labelled(row.path) } : row))
  return { ...page, rows, ...labelled(cleanPath(folder)) }
}
