/** Removing files and folders. */
import { cleanPath, folderOf, isCovered } from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import { fs } from '../io/fs.ts'
import type { Draft } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { folderOfCopy, knownCopies } from '../write/known-copies.ts'
import { chosenIn, countFiles, refuseTop } from './chosen.ts'
import { diskPathOf, Origins } from './origins.ts'
import { rememberedSources, rememberSources } from './remembered-sources.ts'

/** The rule that `add` set on a source goes with it, unless a source around it could fill the place again. */
function dropSourceRules(draft: Draft, paths: ReadonlySet<string>): void {
  const origins = new Origins(draft)
  for (const { path } of draft.rules.within(paths).filter(({ by }) => by === 'add')) {
    if (![...origins.covering(folderOf(path))].some((outer) => fs.existsSync(diskPathOf(outer, path))))
      draft.rules.drop(path)
  }
}

/** With `forever`, the result names the known copies, which may still hold the files. */
export async function removeFiles(
  draft: Draft,
  typed: string[],
  forever = false,
): Promise<{ removed: number; copies?: string[] }> {
  refuseTop(typed, 'remove')
  const { copy } = draft
  const holders = chosenIn(draft, typed)
  const removed = countFiles(holders)
  if (holders.length === 0) return { removed }
  const paths = new Set(typed.map(cleanPath))
  const edits = new Edits(draft)
  for (const holder of holders) edits.remove(holder)
  dropSourceRules(draft, paths)
  await edits.commit({
    action: 'remove',
    summary: `${removed > 0 ? counted(removed, 'file') : counted(holders.length, 'folder')} removed${forever ? ' for good' : ''}`,
    forever,
    onStored: () =>
      rememberSources(
        copy,
        rememberedSources(copy).filter(({ path }) => !isCovered(path, paths)),
        draft.id,
      ),
  })
  return forever ? { removed, copies: knownCopies(copy).map(folderOfCopy) } : { removed }
}
