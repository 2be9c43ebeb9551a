/** Adding files and folders, or adding them again. */
import { KeygroveError } from '../../shared/errors.ts'
import type { AddOptions, AddResult } from '../../shared/files.ts'
import { cleanPath } from '../../shared/paths.ts'
import { NO_ORIGIN } from '../format/entry.ts'
import { quoted } from '../input/text.ts'
import { ownFolders } from '../io/places.ts'
import type { RememberedSource } from '../keyring/remembered.ts'
import type { Draft } from '../write/draft.ts'
import { carryOut } from './carry-out.ts'
import { findRenamedSources } from './departed.ts'
import { drivesOf, unpluggedFolders } from './drives.ts'
import { type Feed, isRefused } from './feeds.ts'
import { Intake } from './intake.ts'
import { Plan, type Wishes } from './plan.ts'
import { rememberedSources, rememberSources } from './remembered-sources.ts'
import { EarlyWalk, hasWildcard, idlePattern, type Survey, walk, type Walk } from './survey.ts'

/** Without a label, what came from the sources goes, whatever its label. */
export const prunesOwn: Wishes['prunes'] = ({ entry }, how) =>
  how ? how === 'vanished' : entry.origin !== NO_ORIGIN

export const UNPLUGGED = 'is empty, and on another drive than before'

/** A label that is there already is changed by relabelling, which says who loses and gains the files. */
function labelFolders({ draft: { rules, hierarchy }, folders }: Intake, labels: Map<string, string>): void {
  for (const [path, id] of labels) {
    const there = rules.at(path)?.label
    if (!folders.has(path))
      throw new KeygroveError(
        'not-found',
        `${quoted(path)} is not among the folders being added; look again.`,
      )
    if (there && there !== id) {
      throw new KeygroveError(
        'bad-input',
        `${quoted(path)} has the label ${quoted(hierarchy.nameOf(there))} already; relabel it to change that.`,
      )
    }
    if (!there) rules.set(path, id)
  }
}

function guardUnplugged(intake: Intake, prune = false): void {
  for (const feed of intake.feeds) {
    for (const path of unpluggedFolders(intake, feed)) {
      if (prune && path === feed.path) {
        throw new KeygroveError(
          'bad-input',
          `${feed.source} ${UNPLUGGED}; plug that drive in, or remove the files from the vault by name. Nothing was changed.`,
        )
      }
      intake.unseen.add(path)
      if (prune) intake.skipped.push({ path, reason: `its source ${UNPLUGGED}, so nothing in it is removed` })
    }
  }
}

/** A remembered wildcard is reported once, when it is first given. */
function idlePatterns({ copy }: Draft, { idle, scan }: Walk): string[] {
  const known = new Set(rememberedSources(copy).flatMap(({ exclude }) => exclude))
  return idle.filter((pattern) => !known.has(pattern) || (!hasWildcard(pattern) && scan.folders.length > 0))
}

function sourceOf(
  intake: Intake,
  feed: Feed,
  { to, exclude }: Walk,
  finished: boolean,
): RememberedSource | undefined {
  const { draft } = intake
  const { source, path, given, known, since, folder } = feed
  const label = given ?? known?.label ?? draft.rules.labelAt(path)
  if (label === undefined || isRefused(draft, feed)) return undefined
  const isNewLabel = !known || (given !== undefined && (given !== known.label || feed.contradicting))
  const labelledAt = isNewLabel ? draft.generation : known.labelledAt
  const isUnfinished = !finished && (!known || known.unfinished)
  return {
    source,
    path,
    to,
    label,
    exclude,
    since,
    labelledAt,
    ...(folder && { drives: drivesOf(intake, feed) }),
    ...(isUnfinished && { unfinished: true }),
  }
}

export async function addFiles(
  draft: Draft,
  sources: string[],
  options: AddOptions & { survey?: Survey },
): Promise<AddResult> {
  const { copy, work } = draft
  const given = options.label === undefined ? undefined : draft.hierarchy.findLabel(options.label).id
  const request = { sources, options, ownFolders: ownFolders(copy.path, copy.home.settings.profile) }
  const early = options.survey instanceof EarlyWalk ? options.survey : undefined
  const walked = (await early?.take(work, request, draft.state.changedAt)) ?? (await walk(work, request))

  const intake = await Intake.of(draft, walked.scan.files.length + walked.scan.folders.length)
  const blocking = walked.to !== '' && intake.space.fileAbove(`${walked.to}/.`)
  if (blocking)
    throw new KeygroveError('bad-input', `"${blocking}" is a file in the vault; choose a folder to add into.`)
  const labels = new Map(
    options.folderLabels?.map(({ path, label }) => [cleanPath(path), draft.hierarchy.findLabel(label).id]),
  )
  await intake.take(walked.roots, walked.scan, (path) => labels.get(path) ?? given)
  intake.warnings.push(...idlePatterns(draft, walked).map(idlePattern))
  labelFolders(intake, labels)
  findRenamedSources(intake)
  guardUnplugged(intake, options.prune)

  const plan = await Plan.of(intake, {
    covers: () => true,
    prunes: (holder, how) =>
      !!options.prune && (given === undefined ? prunesOwn(holder, how) : holder.labelId === given),
  })
  return carryOut(plan, options, {
    action: 'add',
    remember({ finished, commit }) {
      const skipped = new Set(intake.skipped.map(({ path }) => path))
      const fresh = intake.feeds.flatMap(
        (feed) => (!skipped.has(feed.path) && sourceOf(intake, feed, walked, finished)) || [],
      )
      const byPath = new Map([...rememberedSources(copy), ...fresh].map((source) => [source.path, source]))
      for (const path of intake.renamedSources.keys()) byPath.delete(path)
      rememberSources(copy, [...byPath.values()], commit)
    },
  })
}
