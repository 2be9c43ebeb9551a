/** From the paths that a user named to everything that lies in them. */
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { batches } from '../../shared/lists.ts'
import { byPath, joinPath, nameOf } from '../../shared/paths.ts'
import { ABSENT, attempt, ignoring } from '../io/errors.ts'
import { fs } from '../io/fs.ts'
import { isWithin, liesIn, realPath } from '../io/places.ts'
import { emptyScan, type Scan, type ScanReply, type ScanRules } from '../plaintext/scan.ts'
import { fromTable } from '../plaintext/table.ts'
import type { Work } from '../work/work.ts'

const MAX_FOLDERS_PER_JOB = 64

/** A source on disk, and its place in the vault. */
export interface SourceRoot {
  source: string
  path: string
}

function isFolder(path: string): boolean {
  try {
    return fs.statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** A source that is itself a link to a folder is followed. */
function locate(typed: string): { disk: string; name: string } {
  const absolute = resolve(typed)
  const name = basename(absolute)
  if (name === '') return { disk: absolute, name: absolute.replace(/\W/g, '') || 'root' }
  const disk = isFolder(absolute) ? realPath(absolute) : join(realPath(dirname(absolute)), name)
  return { disk, name }
}

export function sourceRoots(sources: readonly string[], to: string, own: string[]): SourceRoot[] {
  const roots = new Map<string, SourceRoot>()
  for (const typed of sources) {
    const { disk, name } = locate(typed)
    if (!attempt(`read ${typed}`, () => ignoring(ABSENT, () => fs.lstatSync(disk)))) {
      throw new KeygroveError('not-found', `${typed} does not exist; check the path. Nothing was added.`)
    }
    if (liesIn(dirname(disk), own) || (isFolder(disk) && liesIn(disk, own))) {
      throw new KeygroveError(
        'bad-input',
        `${typed} is part of the vault or the keyring itself; choose other files.`,
      )
    }
    const path = joinPath(to, name)
    const other = roots.get(path)
    if (other && other.source !== disk) {
      throw new KeygroveError(
        'bad-input',
        `${other.source} and ${disk} would both become "${path}"; add them to different folders of the vault.`,
      )
    }
    roots.set(path, { source: disk, path })
  }
  return [...roots.values()]
}

/**
 * A pattern that is a path on disk, as the pattern for that place in the vault. Others stay as they are.
 * A relative path may be meant either way, and has both readings. A lone source's name is left out, since it may change.
 */
export function readingsOf(pattern: string, roots: readonly SourceRoot[]): string[] {
  const slashed = pattern.replaceAll('\\', '/')
  if (!/\/./.test(slashed)) return [pattern]
  const [, fixed = '', wild = ''] = /^(.*?)(\/[^/]*[*?].*)?$/s.exec(slashed) ?? []
  const place =
    fixed === '' || /[*?]/.test(fixed) ? undefined : join(realPath(dirname(fixed)), basename(fixed))
  const inVault = roots.flatMap(({ source, path }) => {
    const found = place && [place, realPath(place)].find((each) => isWithin(each, source))
    return found
      ? [
          `/${[roots.length > 1 ? nameOf(path) : '', ...relative(source, found).split(sep)].filter(Boolean).join('/')}${wild}`,
        ]
      : []
  })
  return inVault.length > 0 && isAbsolute(pattern)
    ? inVault
    : [pattern, ...inVault.filter((each) => each !== `/${slashed}`)]
}

export async function scanSources(work: Work, roots: SourceRoot[], rules: ScanRules): Promise<Scan> {
  const whole = emptyScan()
  const count = work.phase('scan', 'items', 0)
  const merge = (reply: ScanReply): void => {
    const scan: Scan = { ...reply, files: fromTable(reply.files) }
    for (const key of Object.keys(whole) as (keyof Scan)[]) {
      for (const item of scan[key]) (whole[key] as unknown[]).push(item)
    }
    count(scan.files.length)
  }
  await work.each(roots, async ({ source, path }) =>
    merge(await work.run('scanSource', { disk: source, path })),
  )
  while (whole.pending.length > 0) {
    const pending = whole.pending.splice(0)
    const perJob = Math.min(MAX_FOLDERS_PER_JOB, Math.ceil(pending.length / work.width))
    await work.each(batches(pending, perJob), async (folders) =>
      merge(await work.run('scanFolders', { folders, rules })),
    )
  }
  whole.files.sort(byPath)
  return whole
}
