/** Writing a draft's owner state, history and steps for undoing. */
import { sum } from '../../shared/lists.ts'
import type { Twins } from '../format/bytes.ts'
import { encodeVersions, type Version } from '../format/history.ts'
import { encodeJson } from '../format/json.ts'
import {
  type HistoryPageRef,
  type OwnerHead,
  pagesOf,
  type Section,
  type Undoable,
} from '../format/owner-state.ts'
import type { Step } from '../format/undo-steps.ts'
import { VERSIONS } from '../read/history.ts'
import { PAGE_WEIGHT, weighEntry } from './catalog-writer.ts'
import { type Draft, HISTORY } from './draft.ts'
import { repage, repageRuns } from './repage.ts'
import { isSound, type Pending, stage } from './stage.ts'

const OWNER_PAGE_WEIGHT = 64 * 1024
const STEPS_PAGE_WEIGHT = 1024 * 1024
export const MOST_UNDOABLE = 20

/** The steps that reverse the draft. With `continues`, it is one more commit of the last change. */
export interface Undoing {
  action: string
  steps: Step[]
  continues?: boolean
}

const asText = (records: readonly unknown[]): string[] => records.map((record) => JSON.stringify(record))

/** The log grows with every commit, and its entries are never changed in place. */
const logTexts = new WeakMap<object, string>()
const logText = (entry: object): string =>
  logTexts.get(entry) ?? logTexts.set(entry, JSON.stringify(entry)).get(entry)!

/** The lists that these methods return are filled in once `pending` has been staged. */
class Pages {
  readonly pending: Pending[] = []
  readonly #draft: Draft

  constructor(draft: Draft) {
    this.#draft = draft
  }

  /** Written afresh, so that after a fork each branch has its own, whatever the other has deleted. */
  section(name: Exclude<Section, 'log'>): Twins[] {
    return this.#json([], asText(this.#draft.state[name]), OWNER_PAGE_WEIGHT)
  }

  log(): Twins[] {
    const { base, state } = this.#draft
    const sound = (base?.owner?.pages.log ?? []).filter((page) => isSound(this.#draft, page.twins))
    const old = sound.map(({ twins, items }) => ({ twins, items: items.map(logText) }))
    return this.#json(old, state.log.map(logText), OWNER_PAGE_WEIGHT)
  }

  history(): HistoryPageRef[] {
    const { baseHistory, copy } = this.#draft
    const runs = this.#draft.shelf(HISTORY).runs as readonly Version[][]
    const sound = baseHistory.filter((page) => isSound(this.#draft, page.ref.twins))
    const refs: HistoryPageRef[] = []
    repageRuns<Version, (typeof sound)[number]>(sound, runs, weighEntry, PAGE_WEIGHT).forEach((page, at) => {
      if ('ref' in page) return void (refs[at] = page.ref)
      const items = page.items as Version[]
      this.#add(
        () => encodeVersions(items),
        (twins) => {
          refs[at] = { twins, versions: items.length, bytes: sum(items, ({ size }) => size) }
          copy.records.remember(VERSIONS, twins, items)
        },
      )
    })
    return refs
  }

  steps(steps: Step[]): Twins[] {
    return this.#json([], asText(steps), STEPS_PAGE_WEIGHT)
  }

  #json(old: { twins: Twins; items: string[] }[], records: string[], weight: number): Twins[] {
    const all: Twins[] = []
    repage(old, records, (text: string) => text.length, weight).forEach((page, at) => {
      if ('twins' in page) all[at] = page.twins
      else
        this.#add(
          () => Buffer.from(`[${page.items}]`),
          (twins) => (all[at] = twins),
        )
    })
    return all
  }

  #add(encode: Pending['encode'], done: Pending['done']): void {
    this.pending.push({ key: this.#draft.keys.stateKey, encode, done })
  }
}

/** A change can be undone only after all later ones, so one with a faulty page takes the earlier ones with it. */
function undoableAfter(draft: Draft, undoing: Undoing | undefined, pages: Twins[]): Undoable[] {
  const { undoable } = draft.state
  const kept = undoable.slice(
    undoable.findLastIndex((change) => !change.pages.every((twins) => isSound(draft, twins))) + 1,
  )
  if (!undoing) return kept
  const begun = undoing.continues ? kept.pop() : { commits: [], pages: [] }
  if (begun)
    kept.push({
      action: undoing.action,
      commits: [...begun.commits, draft.id],
      pages: [...begun.pages, ...pages],
    })
  return kept.slice(-MOST_UNDOABLE)
}

export async function writeOwnerState(
  draft: Draft,
  undoing?: Undoing,
): Promise<{ head: Twins; pages: Twins[] }> {
  const pages = new Pages(draft)
  const lists = {
    labels: pages.section('labels'),
    users: pages.section('users'),
    exposed: pages.section('exposed'),
    log: pages.log(),
    rules: pages.section('rules'),
    overrides: pages.section('overrides'),
    lost: pages.section('lost'),
    history: pages.history(),
  }
  const steps = pages.steps(undoing?.steps ?? [])
  await stage(draft, 'owner', pages.pending)
  const record: OwnerHead = { ...draft.state, ...lists, undoable: undoableAfter(draft, undoing, steps) }
  let head: Twins | undefined
  await stage(draft, 'owner', [
    { key: draft.keys.stateKey, encode: () => encodeJson(record), done: (twins) => (head = twins) },
  ])
  return { head: head!, pages: pagesOf(record) }
}
