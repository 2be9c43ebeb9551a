import type { FileAction } from '../../../shared/files.ts'
import type { Tone } from '../../ui/Banner.tsx'

/** What happens to a file, as a list of what is due says it, and as a record of what was done. */
export const ACTION_WORDS: Record<FileAction, { due: string; done: string; tone?: Tone }> = {
  held: { due: 'Held back', done: 'Held back', tone: 'warning' },
  'kept-both': { due: 'Keep both', done: 'Kept beside the other', tone: 'warning' },
  added: { due: 'New', done: 'Added', tone: 'success' },
  updated: { due: 'Changed', done: 'Changed', tone: 'info' },
  moved: { due: 'Moved', done: 'Moved', tone: 'info' },
  relabelled: { due: 'Relabel', done: 'Relabelled' },
  restored: { due: 'Restore', done: 'Restored' },
  removed: { due: 'Delete', done: 'Deleted', tone: 'danger' },
  gone: { due: 'Gone', done: 'Gone from its source' },
}
