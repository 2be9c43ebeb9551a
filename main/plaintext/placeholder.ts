/** The stubs that cloud drives leave in place of files that they keep only online. */
import { fs } from '../io/fs.ts'
import { type DiskPath, forFs } from './stamp.ts'

/** iCloud's holds a short description. Those of Nextcloud, ownCloud, Resilio and odrive are empty, or one byte. */
const STUBS = [
  { pattern: /^\.(.+)\.icloud$/s, mostBytes: 4096 },
  { pattern: /^(.+)\.(?:nextcloud|owncloud|rsls[acfivz]?|cloudf?)$/s, mostBytes: 1 },
]

export const ONLY_ONLINE =
  'a cloud drive keeps it only online; download it and try again. What the vault has of it is kept'

/** The name of what the file stands in for, if it is a stub. */
export function placeholderFor(name: string, disk: DiskPath): string | undefined {
  const stub = STUBS.find(({ pattern }) => pattern.test(name))
  if (!stub) return undefined
  try {
    const stat = fs.lstatSync(forFs(disk))
    return stat.isFile() && stat.size <= stub.mostBytes ? stub.pattern.exec(name)![1] : undefined
  } catch {
    return undefined
  }
}
