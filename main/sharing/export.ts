/** Exporting bundles. An export is committed before any bundle is released. */
import { randomBytes } from 'node:crypto'
import { dirname, join, resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { ExportedBundle } from '../../shared/vault.ts'
import { listed } from '../../shared/wording.ts'
import { isArmoured } from '../format/armour.ts'
import { type Bundle, MAX_BUNDLE_BYTES, PASSPHRASE_ID_BYTES, sealBundle } from '../format/bundle.ts'
import { sha256, toHex } from '../format/bytes.ts'
import { newKdf } from '../format/kdf.ts'
import type { UserRecord } from '../format/owner-state.ts'
import { newBundlePassphrase } from '../format/words.ts'
import { attempt, ioError } from '../io/errors.ts'
import { makeFolder, readSmallFile, removeTemporaryFiles, replaceFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { refuseInsideVault } from '../io/places.ts'
import { foldedName, safeName, STRICTEST_RULES } from '../plaintext/names.ts'
import { commit } from '../write/commit.ts'
import type { Draft } from '../write/draft.ts'
import { grantOf } from '../write/renewals.ts'

export interface Export {
  user: UserRecord
  file: string
  /** This export has drawn the user's words. */
  hasNewWords?: boolean
}

/** Names that any stick can hold. Where two users' names come out alike, the id tells them apart. */
export function exportsInto(draft: Draft, names: string[] | 'all', folder: string): Export[] {
  const { hierarchy } = draft
  const users = names === 'all' ? hierarchy.users : new Set(names.map((name) => hierarchy.findUser(name)))
  const fileName = (user: UserRecord, mark?: string): string =>
    safeName(`${user.name.replace(/^\./, '_')}.kgbundle`, { ...STRICTEST_RULES, foldsCase: false }, mark)
  const folded = (user: UserRecord): string => foldedName(fileName(user), STRICTEST_RULES)
  const sharers = new Map<string, number>()
  for (const user of hierarchy.users) sharers.set(folded(user), (sharers.get(folded(user)) ?? 0) + 1)
  return [...users].map((user) => {
    const mark = sharers.get(folded(user))! > 1 ? toHex(sha256(user.id)).slice(0, 8) : undefined
    return { user, file: join(resolve(folder), fileName(user, mark)) }
  })
}

/** Makes the folder. A bundle may replace a bundle, and nothing else. */
export function prepareExports(draft: Draft, exports: Export[]): void {
  for (const { file } of exports) {
    refuseInsideVault(file, draft.copy.path)
    attempt(`write ${file}`, () => {
      if (!fs.lstatSync(file, { throwIfNoEntry: false })) return
      const text = readSmallFile(file, MAX_BUNDLE_BYTES)?.toString('latin1').replaceAll('\0', '')
      if (text === '' || (text !== undefined && isArmoured(text))) return
      throw new KeygroveError('exists', `${file} already exists and is not a bundle; choose another name.`)
    })
  }
  for (const folder of new Set(exports.map(({ file }) => dirname(file)))) {
    attempt(`write to ${folder}`, () => {
      makeFolder(folder)
      fs.accessSync(folder, fs.constants.W_OK)
      removeTemporaryFiles(folder)
    })
  }
}

export function isRecorded(draft: Draft, user: UserRecord): boolean {
  return (
    user.passphrase?.personal === true && user.exported?.anchors === draft.hierarchy.anchorsOf(user).digest
  )
}

/** Notes the exports in the draft, drawing a passphrase for each user who has none. */
export function recordExports(draft: Draft, exports: Export[]): void {
  const at = new Date().toISOString()
  const updated = new Map<string, UserRecord>()
  for (const item of exports) {
    const { id, passphrase } = item.user
    item.hasNewWords = !passphrase
    item.user = {
      ...item.user,
      passphrase: {
        ...(passphrase ?? { id: toHex(randomBytes(PASSPHRASE_ID_BYTES)), words: newBundlePassphrase() }),
        personal: true,
      },
      exported: { anchors: draft.hierarchy.anchorsOf(item.user).digest, at },
    }
    updated.set(id, item.user)
  }
  draft.state.exported = true
  draft.state.users = draft.state.users.map((user) => updated.get(user.id) ?? user)
}

export function bundleOf(draft: Draft, user: UserRecord): Bundle {
  const { vaultId, personalKey } = draft.keys
  return { vaultId, ...grantOf(draft, user), personalKey: toHex(personalKey(user.passphrase!.id)) }
}

export async function bundleText(draft: Draft, user: UserRecord): Promise<string> {
  const { id, words } = user.passphrase!
  const kdf = newKdf(draft.copy.home.settings.kdf)
  const key = await draft.work.run('passphraseKey', { passphrase: words, kdf })
  return sealBundle(bundleOf(draft, user), draft.keys, { kdf, passphraseId: id }, key)
}

export function exportedBundles({ hierarchy }: Draft, exports: Export[]): ExportedBundle[] {
  return exports.map(({ user, file, hasNewWords = false }) => ({
    user: user.name,
    file,
    passphrase: user.passphrase!.words,
    hasNewWords,
    secrets: hierarchy.anchorsOf(user).labels.length,
  }))
}

/** `isCurrent` spares a file that already holds the bundle. */
export async function writeBundles(
  draft: Draft,
  exports: Export[],
  isCurrent?: (item: Export) => Promise<boolean>,
): Promise<ExportedBundle[]> {
  const { work } = draft
  const count = work.phase('bundle', 'items', exports.length)
  await work.each(exports, async (item) => {
    if (await isCurrent?.(item)) return count(1)
    const text = await bundleText(draft, item.user)
    await replaceFile(item.file, Buffer.from(text), 0o600).catch((error: unknown) => {
      throw ioError(error, `write ${item.file}`)
    })
    count(1)
  })
  return exportedBundles(draft, exports)
}

export async function exportBundles(draft: Draft, exports: Export[]): Promise<ExportedBundle[]> {
  if (exports.length === 0) return []
  prepareExports(draft, exports)
  recordExports(draft, exports)
  const summary = `Bundle exported for ${listed(exports.map(({ user }) => user.name))}`
  await commit(draft, { action: 'export', summary })
  return writeBundles(draft, exports)
}

/** If `file` is a folder, the bundle goes into it under the user's name. */
export async function exportBundle(draft: Draft, name: string, file: string): Promise<ExportedBundle> {
  const isFolder =
    /[/\\]$/.test(file) ||
    attempt(`write ${file}`, () => fs.statSync(file, { throwIfNoEntry: false }))?.isDirectory()
  const exports = isFolder
    ? exportsInto(draft, [name], file)
    : [{ user: draft.hierarchy.findUser(name), file: resolve(file) }]
  return (await exportBundles(draft, exports))[0]!
}
