/** A folder to hand over: a partial copy with only what some users read, their bundles, the page and a README. */
import { basename, join, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { KeygroveError } from '../../shared/errors.ts'
import { PAGE_MARK, PAGE_NAME } from '../../shared/page.ts'
import type { ShareOptions, ShareResult } from '../../shared/vault.ts'
import type { SealedBundle } from '../format/bundle.ts'
import { readBundleFile } from '../input/bundle.ts'
import { attempt, ioError } from '../io/errors.ts'
import { removeFile, replaceFile, syncFolder } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { refuseInsideVault } from '../io/places.ts'
import type { KnownCopy } from '../keyring/remembered.ts'
import { unsealBundle } from '../read/bundles.ts'
import { Copy } from '../read/copy.ts'
import { withFolderLock } from '../write/begin.ts'
import type { Draft } from '../write/draft.ts'
import { forgetCopy, shareDigest } from '../write/known-copies.ts'
import { bundleOf, type Export, exportsInto, isRecorded, prepareExports, writeBundles } from './export.ts'
import { mirror } from './mirror.ts'
import { loadPage, pageAt } from './page.ts'
import { commitShare, keepSharedSecrets, labelIdsFor, labelsFor, partialRoot, sharers } from './partial.ts'
import { cleanNote, readmesIn, writeReadme } from './readme.ts'
import { inspectTarget, refuseOverlap, type Target } from './target.ts'

async function holdsBundle(draft: Draft, { user, file }: Export): Promise<boolean> {
  try {
    const sealed = readBundleFile(file)
    if (sealed.passphraseId !== user.passphrase!.id) return false
    const found = await unsealBundle(draft.work, sealed, user.passphrase!.words)
    const wanted = bundleOf(draft, user)
    return isDeepStrictEqual({ ...found, keyGeneration: wanted.keyGeneration }, wanted)
  } catch (error) {
    if (error instanceof KeygroveError) return false
    throw error
  }
}

/** The paths that a share's root has and the draft's labels for these users do not, as far as this keyring opens it. */
async function leavingFiles(
  draft: Draft,
  { vault, scan, isFormer }: Target,
  labelIds: string[],
): Promise<string[]> {
  const { copy, work } = draft
  const old = new Copy(copy.home, vault, copy.vaultId)
  const staying = new Set(labelIds.flatMap((id) => draft.entriesOf(id).map(({ path }) => path)))
  const paths = new Set<string>()
  for (const root of isFormer ? [] : scan.roots) {
    for (const { entries } of await (await old.view(work, root)).catalogs.pages(work))
      for (const { path, folder } of entries) if (!folder && !staying.has(path)) paths.add(path)
  }
  return [...paths].sort()
}

/** The bundles that came with the target's earlier share, and that the new one does not replace. */
function leavingBundles(
  draft: Draft,
  { known, scan }: Target,
  folder: string,
  exports: Export[],
): { name: string; file: string }[] {
  // A share of format 1 is not remembered, so there the bundles of present users are looked for.
  const earlier =
    known?.users ?? (scan.roots.length > 0 ? exportsInto(draft, 'all', folder).map(remembered) : [])
  const staying = new Set(exports.map(({ file }) => file))
  return earlier
    .map((user) => ({ ...user, file: join(folder, user.file) }))
    .filter(({ file, passphraseId }) => !staying.has(file) && bundleAt(file)?.passphraseId === passphraseId)
}

function bundleAt(file: string): SealedBundle | undefined {
  try {
    return readBundleFile(file)
  } catch (error) {
    if (error instanceof KeygroveError) return undefined
    throw error
  }
}

function remembered({ user: { id, name, passphrase }, file }: Export): KnownCopy['users'][number] {
  return { id, name, file: basename(file), passphraseId: passphrase?.id ?? '' }
}

function removeFiles(folder: string, files: string[]): void {
  attempt(`write to ${folder}`, () => {
    for (const file of files) removeFile(file)
    // An interrupted run may have deleted a file without syncing the folder.
    syncFolder(folder)
  })
}

function placeOfShare({ copy }: Draft, typed: string): { folder: string; vault: string } {
  const folder = resolve(typed)
  const vault = join(folder, 'vault')
  refuseInsideVault(folder, copy.path)
  refuseOverlap(copy.path, vault)
  return { folder, vault }
}

/** The users that the target was for, and is not for now. */
function leavingUsers({ known }: Target, exports: Export[], bundles: { name: string }[]): string[] {
  const named = new Set(exports.map(({ user }) => user.id))
  return [...new Set((known?.users.filter(({ id }) => !named.has(id)) ?? bundles).map(({ name }) => name))]
}

/** A note that was meant for other users does not stay. */
function noteFor({ known }: Target, exports: Export[], typed: string | undefined): string {
  if (typed !== undefined) return cleanNote(typed)
  return exports.every(({ user }) => known?.users.some(({ id }) => id === user.id)) ? (known!.note ?? '') : ''
}

export async function share(
  draft: Draft,
  names: string[],
  typedFolder: string,
  options: ShareOptions,
): Promise<ShareResult> {
  const { copy, work, hierarchy } = draft
  const exports = sharers(draft, names, resolve(typedFolder))
  const { folder, vault } = placeOfShare(draft, typedFolder)
  const [page, pageFile] = [loadPage(copy.home.settings.page), join(folder, PAGE_NAME)]

  return withFolderLock(vault, work, async () => {
    const target = await inspectTarget(draft, vault, true)
    const found = pageAt(pageFile)
    const newPage = page && !found?.equals(page) ? page : undefined
    target.freeBytes = Math.max(0, target.freeBytes - (newPage?.length ?? 0))
    if (newPage && found)
      target.warnings.push(
        `"${PAGE_NAME}" there is not this release's page, and is replaced. If Keygrove has not been updated since, somebody may have altered it to learn the words: reset these users.`,
      )
    const bundlesLeaving = leavingBundles(draft, target, folder, exports)
    const note = noteFor(target, exports, options.note)
    const files = await leavingFiles(draft, target, labelIdsFor(draft, exports))
    const overview = {
      note,
      labels: labelsFor(draft, exports),
      leaving: { files, users: leavingUsers(target, exports, bundlesLeaving) },
    }
    let root = partialRoot(draft, draft.base!.root, exports)
    const trial = await mirror(draft, target, root, { dryRun: true })
    if (options.dryRun) return { ...trial, ...overview, bundles: [] }

    prepareExports(draft, exports)
    const { roots } = target.scan
    const isThere = roots.length === 1 && isDeepStrictEqual(roots[0]!.catalogs, root.catalogs)
    if (!isThere || !exports.every(({ user }) => isRecorded(draft, user)))
      root = await commitShare(draft, exports)
    keepSharedSecrets(draft, exports)

    removeFiles(folder, [...bundlesLeaving.map(({ file }) => file), ...(newPage && found ? [pageFile] : [])])
    const digest = shareDigest(
      hierarchy,
      root,
      exports.map(({ user }) => user),
    )
    const result = await mirror(
      draft,
      target,
      root,
      {},
      { users: exports.map(remembered), digest, ...(note && { note }) },
    )
    const bundles = await writeBundles(draft, exports, (item) => holdsBundle(draft, item))
    if (newPage)
      await replaceFile(pageFile, newPage).catch((error: unknown) =>
        Promise.reject(ioError(error, `write ${pageFile}`)),
      )
    await writeReadme(folder, note)
    return { ...result, ...overview, bundles }
  })
}

/** Deletes a share with its bundles, page and README. Anything else in the folder stays, such as a reply. */
export function clearShare(draft: Draft, typedFolder: string): Promise<ShareResult['leaving']> {
  const { copy, work } = draft
  const { folder, vault } = placeOfShare(draft, typedFolder)
  return withFolderLock(vault, work, async () => {
    const target = await inspectTarget(draft, vault, true)
    const bundles = leavingBundles(draft, target, folder, [])
    const files = await leavingFiles(draft, target, [])
    if (!fs.existsSync(folder))
      throw new KeygroveError('not-found', `${folder} does not exist; plug in its drive.`)
    removeFiles(folder, [
      ...bundles.map(({ file }) => file),
      ...readmesIn(folder),
      ...[join(folder, PAGE_NAME)].filter((file) => pageAt(file)?.includes(PAGE_MARK)),
    ])
    await work.run('wipeVault', { vault, folderToo: true })
    removeFiles(folder, [])
    if (target.known) forgetCopy(copy, target.known.id)
    return { files, users: (target.known?.users ?? bundles).map(({ name }) => name) }
  })
}
