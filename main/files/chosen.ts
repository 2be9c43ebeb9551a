/** The files and folders that an owner names for a change. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { cleanPath } from '../../shared/paths.ts'
import { Selection } from '../read/select.ts'
import type { Draft, Holder } from '../write/draft.ts'

/** Everything at or below the paths. Each must name something, unless `mayBeEmpty` says otherwise. */
export function chosenIn(
  draft: Draft,
  paths: readonly string[],
  mayBeEmpty?: (path: string) => boolean,
): Holder[] {
  const selection = new Selection(paths)
  const holders = draft.holders(
    (entry) => selection.has(entry),
    (shelf) => shelf.near(selection.paths),
  )
  selection.requireAllFound(draft.copy, draft.base!, mayBeEmpty)
  return holders
}

export function countFiles(holders: readonly Holder[]): number {
  return sum(holders, ({ entry }) => (entry.folder ? 0 : 1))
}

export function refuseTop(paths: string[], verb: string): void {
  if (paths.some((path) => cleanPath(path) === '')) {
    throw new KeygroveError(
      'bad-input',
      `That would ${verb} the whole vault; name its files or folders instead.`,
    )
  }
}
