import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** Flips a bit in the middle of the vault's largest object, which in the sample is the Staff pack. */
export function damageLargestObject(vault: string) {
  const objects = readdirSync(join(vault, 'objects'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => ({ path, bytes: readFileSync(path) }))
  const { path, bytes } = objects.reduce((a, b) => (b.bytes.length > a.bytes.length ? b : a))
  bytes[bytes.length >> 1] ^= 1
  writeFileSync(path, bytes)
}
