import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'

/** Path to contents. A path that ends in a slash is an empty folder. */
export type Tree = Record<string, string | Uint8Array>

export function writeTree(folder: string, tree: Tree) {
  mkdirSync(folder, { recursive: true })
  for (const [path, contents] of Object.entries(tree)) {
    mkdirSync(path.endsWith('/') ? join(folder, path) : dirname(join(folder, path)), { recursive: true })
    if (!path.endsWith('/')) writeFileSync(join(folder, path), contents)
  }
  return folder
}

/** Every regular file below a folder, by its path with slashes. */
export function readTree(folder: string): Record<string, Buffer> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((item) => item.isFile())
    .map((item) => join(item.parentPath, item.name))
  return Object.fromEntries(
    files.sort().map((file) => [relative(folder, file).replaceAll(sep, '/'), readFileSync(file)]),
  )
}
