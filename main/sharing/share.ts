/** A folder to hand over: a partial copy with only what some users read, their bundles, and a README. */
import { join, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { KeygroveError } from '../../shared/errors.ts'
import type { ShareResult } from '../../shared/vault.ts'
import { listed } from '../../shared/wording.ts'
import { decodeRoot, encodeRoot, MAX_ANCESTORS, type Root } from '../format/root.ts'
import { readBundleFile } from '../input/bundle.ts'
import { ioError } from '../io/errors.ts'
import { readSmallFile, replaceFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { refuseInsideVault } from '../io/places.ts'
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
import { inspectTarget, mirror, refuseOverlap } from './mirror.ts'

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

/** Somebody else's README.txt is left alone. */
async function writeReadme(folder: string): Promise<void> {
  const isFree = (path: string): boolean =>
    !fs.existsSync(path) ||
    !!readSmallFile(path, 64 * 1024)
      ?.toString()
      .startsWith(README_TITLE)
  try {
    const path = ['README.txt', 'README-Keygrove.txt'].map((name) => join(folder, name)).find(isFree)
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

export async function share(draft: Draft, names: string[], typedFolder: string): Promise<ShareResult> {
  const { copy, work } = draft
  if (names.length === 0)
    throw new KeygroveError('bad-input', 'No user was named; choose whom to share with.')
  const folder = resolve(typedFolder)
  const vault = join(folder, 'vault')
  const exports = exportsInto(draft, names, folder)
  refuseInsideVault(folder, copy.path)
  refuseOverlap(copy.path, vault)

  return withFolderLock(vault, work, async () => {
    const scan = await inspectTarget(draft, vault, true)
    prepareExports(draft, exports)
    let root = partialRoot(draft, draft.base!.root, exports)
    const isThere = scan.roots.length === 1 && isDeepStrictEqual(scan.roots[0]!.catalogs, root.catalogs)
    if (!isThere || !exports.every(({ user }) => isRecorded(draft, user))) {
      recordExports(draft, exports)
      const summary = `Shared with ${listed(exports.map(({ user }) => user.name))}`
      root = partialRoot(draft, await commit(draft, { action: 'share', summary }), exports)
    }
    // A partial root has no owner state, so the owner opens it with the secrets that it was shared under.
    const anchors = exports.flatMap(({ user }) => draft.hierarchy.secretsOf(user))
    const { keyring } = copy.home
    keyring.atomically(() => keyring.put('reader', copy.vaultId, withSecrets(keyring, copy.vaultId, anchors)))

    const result = await mirror(draft, vault, root, scan)
    const bundles = await writeBundles(draft, exports, (item) => holdsBundle(draft, item))
    await writeReadme(folder)
    return { ...result, bundles }
  })
}
