/** Where things stand in a vault folder. Relative paths use `/`, as reports show them. */
import type { RootRef } from './root.ts'

export const README = 'README.txt'
export const ROOTS = 'roots'
export const OBJECTS = 'objects'

const DROPPINGS =
  /^(\.|~|\$RECYCLE\.BIN$|System Volume Information$|lost\+found$|Thumbs\.db$|desktop\.ini$|Icon\r$|@eaDir$)|Zone\.Identifier$/i

export function objectFile(id: string): string {
  return `${OBJECTS}/${id.slice(0, 2)}/${id}`
}

export function rootFiles(root: RootRef): string[] {
  return ['a', 'b'].map((twin) => `${ROOTS}/${root.generation}-${root.hash}.${twin}`)
}

/** What an operating system, file manager or sync client leaves in any folder. */
export function isDropping(name: string): boolean {
  return DROPPINGS.test(name)
}

/** The hash in the name of a root or an object, or of a sync client's conflicted copy of one. */
export function hashInName(name: string): string | undefined {
  return isDropping(name) ? undefined : /[0-9a-f]{64}/.exec(name)?.[0]
}
