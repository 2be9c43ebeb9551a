/** Telling an emptied source from a mount point whose drive is unplugged. */
import { folderOf, isAtOrBelow, joinPath, rebased } from '../../shared/paths.ts'
import type { Feed } from './feeds.ts'
import type { Intake } from './intake.ts'

/** The drives that the feed had when it was last read, by their paths in the vault. */
function earlierDrives({ known, path: top }: Feed): [string, number][] {
  return Object.entries(known?.drives ?? {})
    .map(([inner, device]): [string, number] => [joinPath(known!.path, inner), device])
    .filter(([path]) => isAtOrBelow(path, top))
}

/** Folders that are on another drive than before, and hold none of the files that the vault has from them. */
export function unpluggedFolders({ folders, arrivals, space }: Intake, feed: Feed): string[] {
  return earlierDrives(feed)
    .filter(([path, device]) => folders.get(path)?.folder.device !== device && space.isFolder(path))
    .map(([path]) => path)
    .filter((path) => !arrivals.some(({ file, holder }) => holder && isAtOrBelow(file.path, path)))
}

/** What to remember. An empty or absent folder says nothing about the drive that belongs there. */
export function drivesOf({ folders }: Intake, feed: Feed): Record<string, number> {
  const drives = new Map<string, number>()
  for (const [path, { folder, feed: owner }] of folders) {
    if (
      owner === feed &&
      (path === feed.path || folders.get(folderOf(path))?.folder.device !== folder.device)
    )
      drives.set(path, folder.device)
  }
  for (const [path, device] of earlierDrives(feed))
    if (folders.get(path)?.folder.empty ?? true) drives.set(path, device)
  return Object.fromEntries([...drives].map(([path, device]) => [rebased(path, feed.path, ''), device]))
}
