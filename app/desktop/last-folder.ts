/** Where the next file dialog starts. It is kept in memory only, since a folder's name may be a client's. */
import { dirname } from 'node:path'
import { isFolder } from './drives.ts'

let last: string | undefined

export function endedAt(chosen: string | undefined): void {
  if (chosen) last = dirname(chosen)
}

export async function lastFolder(): Promise<string | undefined> {
  return last !== undefined && (await isFolder(last)) ? last : undefined
}
