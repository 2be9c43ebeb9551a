/** One long path implies thousands of folders. This caps what a catalog can make a reader build from them. */
import { KeygroveError } from '../../shared/errors.ts'

const MAX_FOLDER_TEXT = 128 * 1024 * 1024
const COST_OF_A_FOLDER = 64

/** Returns the function to call with each folder's path. */
export function folderBudget(): (path: string) => void {
  let left = MAX_FOLDER_TEXT
  return (path) => {
    if ((left -= path.length + COST_OF_A_FOLDER) >= 0) return
    throw new KeygroveError(
      'over-limit',
      'These files lie in too many folders to handle at once; choose fewer.',
    )
  }
}
