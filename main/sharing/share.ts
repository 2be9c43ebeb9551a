/** A folder to hand over: a partial copy with only what some users read, their bundles, and a README. */
import { basename, join, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { CopyOptions, ShareResult } from '../../shared/vault.ts'
import { listed } from '../../shared/wording.ts'
import type { SealedBundle } from '../format/bundle.ts'
import { decodeRoot, encodeRoot, MAX_ANCESTORS, type Root } from '../format/root.ts'
import { readBundleFile } from '../input/bundle.ts'
import { attempt, ioError } from '../io/errors.ts'
import { readSmallFile, removeFile, replaceFile, syncFolder } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { refuseInsideVault } from '../io/places.ts'
import type { KnownCopy } from '../keyring/remembered.ts'
import { Copy } from '../read/copy.ts'
import { forgetCopy, shareDigest } from '../read/known-copies.ts'
import { withFolderLock } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { type Draft, packsOf } from '../write/draft.ts'
import {
  bundleOf,
  type Export,
  exportsInto,
  isRecorded,
  prepareExports,
  recordExports,
  writeBundles,
} from './export.ts'
import { unsealBundle, withSecrets } from './import.ts'
import { mirror } from './mirror.ts'
import { inspectTarget, refuseOverlap, type Target } from './target.ts'

const README_TITLE = 'Files shared with you through Keygrove'
const README = [
  README_TITLE,
  '',
  '1. Install Keygrove.',
  '2. Double-click the .kgbundle file with your name, or drop it on the Keygrove window.',
  '3. Type its passphrase: seven words, which the sender gives you separately.',
  '',
  'Your files then open. They are encrypted in the folder "vault"; change nothing in it.',
  '',
  'From the command line:',
  '  keygrove bundle import NAME.kgbundle',
  '  keygrove extract vault --out FOLDER',
  '',
].join('\r\n')

const READMES = ['README.txt', 'README-Keygrove.txt']

const isOurReadme = (path: string): boolean =>
  !!readSmallFile(path, 64 * 1024)
    ?.toString()
    .startsWith(README_TITLE)

/** Somebody else's README.txt is left alone. */
async function writeReadme(folder: string): Promise<void> {
  const isFree = (path: string): boolean => !fs.existsSync(path) || isOurReadme(path)
  try {
    const path = READMES.map((name) => join(folder, name)).find(isFree)
    if (path && readSmallFile(path, README.length)?.toString() !== README)
      await replaceFile(path, Buffer.from(README))
  } catch (error) {
    throw ioError(error, `write to ${folder}`)
  }
}

/** The part of `full` that the users read. The draft's catalogs are those of `full`. */
function partialRoot(draft: Draft, full: Root, exports: Export[]): Root {
  const { hierarchy } = draft
  const labels = hierarchy.readBy(exports.map(({ user }) => user)).map((z) => hierarchy.labels[z]!)
  const catalogs = new Map(labels.map(({ tag }) => [tag, full.catalogs.get(tag)!]))
  const ids = labels.flatMap(({ id, tag }) => [
    ...catalogs.get(tag)!,
    ...(draft.basePages.get(tag) ?? []).flatMap((page) => page.ref.twins),
    ...packsOf(draft.entriesOf(id)).keys(),
  ])
  const { format, prf, generation, hash } = full
  const body = {
    format,
    prf,
    generation,
    ancestors: [{ generation, hash }, ...full.ancestors].slice(0, MAX_ANCESTORS),
    catalogs,
    withheld: new Set([...full.catalogs.keys()].filter((tag) => !catalogs.has(tag))),
    ownerState: null,
    born: new Map(),
    objects: new Map(ids.map((id) => [id, full.objects.get(id)!])),
  }
  return decodeRoot(encodeRoot(body, draft.keys))
}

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

export async function share(
  draft: Draft,
  names: string[],
  typedFolder: string,
  options: CopyOptions,
): Promise<ShareResult> {
  const { copy, work, hierarchy } = draft
  if (names.length === 0)
    throw new KeygroveError('bad-input', 'No user was named; choose whom to share with.')
  const exports = exportsInto(draft, names, resolve(typedFolder))
  const { folder, vault } = placeOfShare(draft, typedFolder)

  return withFolderLock(vault, work, async () => {
    const target = await inspectTarget(draft, vault, true)
    const labelIds = hierarchy.readBy(exports.map(({ user }) => user)).map((z) => hierarchy.labels[z]!.id)
    const bundlesLeaving = leavingBundles(draft, target, folder, exports)
    const named = new Set(exports.map(({ user }) => user.id))
    const overview = {
      labels: labelIds.map((id) => {
        const files = draft.entriesOf(id).filter((entry) => !entry.folder)
        return { name: hierarchy.nameOf(id), files: files.length, bytes: sum(files, ({ size }) => size) }
      }),
      leaving: {
        files: await leavingFiles(draft, target, labelIds),
        users: [
          ...new Set(
            [
              ...(target.known?.users.filter(({ id }) => !named.has(id)) ?? []),
              ...(target.known ? [] : bundlesLeaving),
            ].map(({ name }) => name),
          ),
        ],
      },
    }
    let root = partialRoot(draft, draft.base!.root, exports)
    const trial = await mirror(draft, target, root, { dryRun: true })
    if (options.dryRun) return { ...trial, ...overview, bundles: [] }

    prepareExports(draft, exports)
    const { roots } = target.scan
    const isThere = roots.length === 1 && isDeepStrictEqual(roots[0]!.catalogs, root.catalogs)
    if (!isThere || !exports.every(({ user }) => isRecorded(draft, user))) {
      recordExports(draft, exports)
      const summary = `Shared with ${listed(exports.map(({ user }) => user.name))}`
      root = partialRoot(draft, await commit(draft, { action: 'share', summary }), exports)
    }
    // A partial root has no owner state, so the owner opens it with the secrets that it was shared under.
    const users = exports.map(({ user }) => user)
    const anchors = users.flatMap((user) => hierarchy.secretsOf(user))
    const { keyring } = copy.home
    keyring.atomically(() => keyring.put('reader', copy.vaultId, withSecrets(keyring, copy.vaultId, anchors)))

    removeFiles(
      folder,
      bundlesLeaving.map(({ file }) => file),
    )
    const facts = { users: exports.map(remembered), digest: shareDigest(hierarchy, root, users) }
    const result = await mirror(draft, target, root, {}, facts)
    const bundles = await writeBundles(draft, exports, (item) => holdsBundle(draft, item))
    await writeReadme(folder)
    return { ...result, ...overview, bundles }
  })
}

/** Deletes a share with its bundles and its README. Anything else in the folder stays. */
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
      ...READMES.map((name) => join(folder, name)).filter(isOurReadme),
    ])
    await work.run('wipeVault', { vault, folderToo: true })
    removeFiles(folder, [])
    if (target.known) forgetCopy(copy, target.known.id)
    return { files, users: (target.known?.users ?? bundles).map(({ name }) => name) }
  })
}
