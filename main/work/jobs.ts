/** Everything that is too slow for the main thread. A job takes and returns plain data, and shares nothing. */
import type { ErrorCode } from '../../shared/errors.ts'
import { ioError } from '../io/errors.ts'
import { passphraseKey } from '../keyring/argon2.ts'
import { compareFiles, digestFiles, packFiles, packSegment } from '../plaintext/pack.ts'
import { checkReply, packReply, readReply, readReplyHeader } from '../plaintext/reply.ts'
import { scanFolders, scanSource } from '../plaintext/scan.ts'
import { finishFolders, openTarget, prepareFolders } from '../plaintext/target.ts'
import { beginFile, finishFile, unpackParts } from '../plaintext/unpack.ts'
import { checkObjects, copyObjects, mendObject, readObject } from '../store/check.ts'
import { inspectFolder, prepareVault, wipeVault } from '../store/folder.ts'
import { takeInventory } from '../store/inventory.ts'
import { digestParts, readPack, repackParts } from '../store/packs.ts'
import {
  deleteFromVaultFolder,
  discardStaged,
  placeObjects,
  sweep,
  syncObjects,
  syncRoots,
  writeRoot,
} from '../store/publish.ts'
import { readRecords, stageRecords } from '../store/records.ts'
import { listRoots, scanRoots } from '../store/roots.ts'

const JOBS = {
  beginFile,
  checkObjects,
  checkReply,
  compareFiles,
  copyObjects,
  digestFiles,
  digestParts,
  discardStaged,
  finishFile,
  finishFolders,
  inspectFolder,
  listRoots,
  mendObject,
  openTarget,
  packFiles,
  packReply,
  packSegment,
  passphraseKey,
  placeObjects,
  prepareFolders,
  prepareVault,
  readObject,
  readPack,
  readRecords,
  readReply,
  readReplyHeader,
  deleteFromVaultFolder,
  repackParts,
  scanFolders,
  scanRoots,
  scanSource,
  stageRecords,
  sweep,
  syncObjects,
  syncRoots,
  takeInventory,
  unpackParts,
  wipeVault,
  writeRoot,
}

export type JobName = keyof typeof JOBS
export type JobInput<N extends JobName> = Parameters<(typeof JOBS)[N]>[0]
export type JobOutput<N extends JobName> = Awaited<ReturnType<(typeof JOBS)[N]>>

export interface Request {
  id: number
  name: JobName
  input: unknown
}

export interface Reply {
  id: number
  output?: unknown
  error?: { code: ErrorCode; message: string }
}

export async function runJob({ id, name, input }: Request): Promise<Reply> {
  try {
    return { id, output: await (JOBS[name] as (input: unknown) => unknown)(input) }
  } catch (error) {
    const { vault } = input as { vault?: string }
    const { code, message } = ioError(error, vault ? `update the vault ${vault}` : 'finish the work')
    return { id, error: { code, message } }
  }
}
