/** What a source's file was when contents from elsewhere took its place, so that an update can tell which is newer. */
import type { Override } from '../format/owner-state.ts'
import type { Step } from '../format/undo-steps.ts'
import type { Draft } from './draft.ts'

const keyOf = (file: number, origin: number): string => `${file} ${origin}`

export class Overrides {
  readonly #draft: Draft
  readonly #all: Map<string, Override>
  readonly undoSteps: Step[] = []

  constructor(draft: Draft) {
    this.#draft = draft
    this.#all = new Map(draft.state.overrides.map((each) => [keyOf(each.file, each.origin), each]))
  }

  get(file: number, origin: number): Override | undefined {
    return this.#all.size === 0 ? undefined : this.#all.get(keyOf(file, origin))
  }

  all(): Iterable<Override> {
    return this.#all.values()
  }

  set({ file, origin, contentId, size, mtimeMs, ctimeMs, inode }: Override): void {
    this.undoSteps.unshift({ was: 'override', file, origin, before: this.get(file, origin) })
    this.#all.set(keyOf(file, origin), { file, origin, contentId, size, mtimeMs, ctimeMs, inode })
  }

  delete(file: number, origin: number): void {
    const before = this.get(file, origin)
    if (before) this.undoSteps.unshift({ was: 'override', file, origin, before })
    this.#all.delete(keyOf(file, origin))
  }

  save(): void {
    if (this.undoSteps.length > 0) this.#draft.state.overrides = [...this.all()]
  }
}
