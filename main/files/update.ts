/** Reading every remembered source again, for one commit. */
import { basename, isAbsolute } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { AddResult, UpdateOptions } from '../../shared/files.ts'
import { groupBy } from '../../shared/lists.ts'
import { cleanPath, folderOf, isAtOrBelow, nameOf } from '../../shared/paths.ts'
import { quoted } from '../input/text.ts'
import { fs } from '../io/fs.ts'
import { ownFolders } from '../io/places.ts'
import type { RememberedSource } from '../keyring/remembered.ts'
import type { Draft } from '../write/draft.ts'
import { prunesOwn, UNPLUGGED } from './add.ts'
import { carryOut } from './carry-out.ts'
import { drivesOf, unpluggedFolders } from './drives.ts'
import { Intake } from './intake.ts'
import { Plan } from './plan.ts'
import { rememberedSources, rememberSources, standingSources } from './remembered-sources.ts'
import { readingsOf, scanSources } from './sources.ts'
import { hasWildcard, idlePattern } from './survey.ts'

const isThere = (path: string): Promise<boolean> =>
  fs.promises.lstat(path).then(
    () => true,
    () => false,
  )

/** Sources that are walked alike go together. The innermost come first, and so speak for their own files. */
async function readSources(intake: Intake, sources: RememberedSource[]): Promise<void> {
  const { copy, work } = intake.draft
  const present: RememberedSource[] = []
  for (const source of sources.toSorted((a, b) => folderOf(b.path).length - folderOf(a.path).length)) {
    if (await isThere(source.source)) present.push(source)
    // Deleting the original of a single file is what a vault is for.
    else if (intake.space.holderOf(source.path)?.entry.folder !== false) {
      intake.unseen.add(source.path)
      intake.skipped.push({
        path: source.path,
        reason: `its source, ${source.source}, is missing; plug in its drive, add it from its new place, or stop updating it`,
      })
    }
  }
  const rulesOf = ({
    path,
    source,
    exclude,
  }: RememberedSource): { to: string; exclude: string[]; name?: string } => ({
    to: folderOf(path),
    exclude,
    ...(exclude.length > 0 && basename(source) !== nameOf(path) && { name: basename(source) }),
  })
  const own = ownFolders(copy.path, copy.home.settings.profile)
  for (const group of groupBy(present, (source) => JSON.stringify(rulesOf(source))).values()) {
    const roots = group.map(({ source, path }) => ({ source, path }))
    const rules = rulesOf(group[0]!)
    // Format 1 remembered a pattern as it was typed.
    const exclude = rules.exclude.flatMap((pattern) =>
      isAbsolute(pattern) ? [pattern, ...readingsOf(pattern, roots)] : pattern,
    )
    const scan = await scanSources(work, roots, { ...rules, exclude, ownFolders: own, noClutter: true })
    await intake.take(roots, scan)
    // A folder that was left out by name, and has been renamed since, would go in unnoticed.
    const named = rules.exclude.filter((pattern) => !hasWildcard(pattern))
    const isIdle = (pattern: string): boolean =>
      ![pattern, ...readingsOf(pattern, roots)].some((each) => scan.matched.includes(each))
    intake.warnings.push(...named.filter(isIdle).map(idlePattern))
  }
}

export async function updateFiles(
  draft: Draft,
  options: UpdateOptions & { path?: string },
): Promise<AddResult> {
  const { copy, work } = draft
  const scope = cleanPath(options.path ?? '')
  const all = await standingSources(copy, work)
  const sources = all.filter(({ path }) => isAtOrBelow(path, scope) || isAtOrBelow(scope, path))
  if (sources.length === 0 && scope !== '') {
    throw new KeygroveError(
      'not-found',
      `This computer remembers no source for ${quoted(scope)}; add it again.`,
    )
  }
  const intake = await Intake.of(draft)
  if (all.length === 0)
    intake.warnings.push('This computer remembers no source for the vault; add files first.')
  // The others are read too: a file may have been moved here from one of them.
  await readSources(intake, all)
  if (
    scope !== '' &&
    !intake.space.isTaken(scope) &&
    !intake.folders.has(scope) &&
    !intake.arrivals.some(({ file }) => file.path === scope)
  ) {
    throw new KeygroveError(
      'not-found',
      `${quoted(scope)} is neither in the vault nor in its source; check the path.`,
    )
  }
  for (const path of intake.feeds.flatMap((feed) => unpluggedFolders(intake, feed))) {
    intake.unseen.add(path)
    intake.skipped.push({ path, reason: `its source ${UNPLUGGED}, so nothing in it is removed` })
  }

  const plan = await Plan.of(intake, {
    covers: (path) => isAtOrBelow(path, scope),
    prunes: (holder, how) => !!options.prune && prunesOwn(holder, how),
  })
  const outside = ({ path }: { path: string }): boolean =>
    !isAtOrBelow(path, scope) && !isAtOrBelow(scope, path)
  intake.skipped = intake.skipped.filter((item) => !outside(item))
  return carryOut(plan, options, {
    action: 'update',
    remember({ finished }) {
      const feeds = new Map(intake.feeds.filter(({ folder }) => folder).map((feed) => [feed.path, feed]))
      const updated = rememberedSources(copy).map((source) => {
        const feed = feeds.get(source.path)
        const isDone = finished && isAtOrBelow(source.path, scope)
        return feed
          ? { ...source, drives: drivesOf(intake, feed), ...(isDone && { unfinished: undefined }) }
          : source
      })
      rememberSources(copy, updated)
    },
  })
}
