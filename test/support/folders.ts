/** Copying, comparing and damaging vault folders, as people and sync clients do. */
import { cpSync, existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import type { Vault } from '../../main/engine/api.ts'
import { KINDS } from '../../main/format/object.ts'
import { filledOffice, openProfile, readTree, temporaryFolder, type Tree, writeTree } from './office.ts'
import { syncClient } from './sync.ts'

/** In memory where the system offers that, since every commit syncs. */
export function quickFolder() {
  return temporaryFolder(existsSync('/dev/shm') ? '/dev/shm' : undefined)
}

export function quickOffice(options?: Parameters<typeof filledOffice>[0]) {
  return filledOffice({ dir: quickFolder(), ...options })
}

/** Onto an existing folder, it adds to what is there and deletes nothing, as copying by hand does. */
export function copyOf(folder: string, to: string) {
  cpSync(folder, to, { recursive: true })
  return to
}

/**
 * The vault has gained `here/file.txt`, and a copy, on another machine of the owner's, `there/file.txt`.
 * `sync` carries each side's additions and deletions to the other.
 */
export async function forkedOffice(moreForStaff?: Tree) {
  const office = await quickOffice()
  if (moreForStaff) await office.add('staff', 'Staff', moreForStaff)
  const { dir, path } = office
  const accountant = await office.reader('accountant')
  const laptop = (await openProfile(join(dir, 'laptop'))).session
  await laptop.recover(copyOf(path, join(dir, 'other')), office.recoveryPhrase)
  const other = await laptop.open(join(dir, 'other'))
  await other.confirmNewest()
  const sync = syncClient(path, other.path)
  await other.add([writeTree(join(dir, 'there'), { 'file.txt': 'there' })], { label: 'Finance' })
  await office.add('here', 'Finance', { 'file.txt': 'here' })
  await accountant.vault.list()
  return { ...office, accountant, laptop, other, sync }
}

/** Every file but the README, in which a copy has its own mark. */
export function storedIn(vault: string) {
  const { 'README.txt': _, ...files } = readTree(vault)
  return files
}

/** Paths relative to the vault. */
export function objectFiles(vault: string) {
  const folder = join(vault, 'objects')
  return readdirSync(folder)
    .flatMap((prefix) => readdirSync(join(folder, prefix)).map((name) => `objects/${prefix}/${name}`))
    .sort()
}

export function packsIn(vault: string) {
  const isPack = ([file, bytes]: [string, Buffer]) => file.startsWith('objects/') && bytes[5] === KINDS.pack
  return Object.fromEntries(Object.entries(readTree(vault)).filter(isPack))
}

export async function noticeKinds(vault: Vault) {
  return (await vault.notices()).map(({ kind }) => kind)
}

/** Fails with the code, and leaves every file below the folder as it was. Returns the message. */
export async function expectRefusal(folder: string, code: string, action: () => Promise<unknown>) {
  const files = () => Object.entries(readTree(folder)).map(([path, bytes]) => path + bytes.toString('base64'))
  const before = files()
  const error = await action().then(
    () => undefined,
    (reason) => reason,
  )
  expect(error, String(action)).toMatchObject({ name: 'KeygroveError', code })
  expect(files(), String(action)).toEqual(before)
  return error.message as string
}
