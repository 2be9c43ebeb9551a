/** Small, validly signed vaults that ask for a great deal. */
import { MAX_PAGE_ENTRIES } from '../../main/format/catalog.ts'
import { folderEntry } from '../../main/format/entry.ts'
import { MAX_PLAINTEXT } from '../../main/format/object.ts'
import { fileEntry, Forge, newLabel } from './forge.ts'

const times = <T>(length: number, make: (name: string) => T) =>
  Array.from({ length }, (_, at) => make(String(at).padStart(6, '0')))
const fullPage = (forge: Forge) =>
  forge.page(
    times(MAX_PAGE_ENTRIES, (name) =>
      folderEntry(
        { path: name, mtimeMs: 0, mode: 0, ctimeMs: 0, inode: 0 },
        { id: 1, changed: 1, origin: 1 },
      ),
    ),
  )

/** Each builds a vault, and returns the outcome of each step of `visit.ts`. */
export const BOMBS: Record<string, (forge: Forge) => object> = {
  'one page named 5,000 times, behind absent twins'(forge) {
    const page = fullPage(forge)
    const twins = () => [forge.absent(), page.twins[0]] as const
    forge.head(times(5000, (firstPath) => ({ ...page, firstPath, entries: 1, twins: twins() })))
    return { list: 0, verify: false }
  },
  'one head of 10,000 pages named by 5,000 labels'(forge) {
    const twins = () => [forge.absent(0), forge.absent(0)] as const
    const below = times(5000, (name) => newLabel(name, forge.top))
    const pages = times(10_000, (firstPath) => ({
      firstPath,
      entries: 1,
      files: 1,
      bytes: 0,
      twins: twins(),
    }))
    forge.head(pages, forge.top, below)
    for (const { tag } of below) forge.catalogs.set(tag, forge.catalogs.get(forge.top.tag))
    return { list: 'damaged' }
  },
  'a head that claims 8 million entries'(forge) {
    const page = fullPage(forge)
    forge.head(times(1000, (firstPath) => ({ ...page, firstPath, twins: [forge.absent(), forge.absent()] })))
    return { list: 'over-limit' }
  },
  'pages that claim 2 GiB'(forge) {
    const twins = () => [forge.absent(MAX_PLAINTEXT), forge.absent(MAX_PLAINTEXT)] as const
    forge.head(times(128, (firstPath) => ({ firstPath, entries: 1, files: 1, bytes: 0, twins: twins() })))
    return { list: 'over-limit' }
  },
  'heads that claim 2 GiB'(forge) {
    const below = times(128, (name) => newLabel(name, forge.top))
    forge.head([], forge.top, below)
    for (const { tag } of below) forge.catalogs.set(tag, [forge.absent(MAX_PLAINTEXT), forge.absent(0)])
    return { list: 'over-limit' }
  },
  '500 files in one folder that is 4,000 deep'(forge) {
    forge.head([forge.page(times(500, (name) => fileEntry('d/'.repeat(4000) + name)))])
    return { list: 500, browse: 1, extract: 0 }
  },
  '500 paths, each through 4,000 folders of its own'(forge) {
    forge.head([forge.page(times(500, (name) => fileEntry(`${name}${'/d'.repeat(4000)}`)))])
    return { list: 500, browse: 'over-limit', extract: 'over-limit' }
  },
  '8,192 files that each name the same 128 packs'(forge) {
    const packs = times(128, () => ({ ...forge.pack('x'), length: MAX_PLAINTEXT }))
    forge.head([forge.page(times(MAX_PAGE_ENTRIES, (name) => fileEntry(name, packs)))])
    return { list: MAX_PAGE_ENTRIES, browse: MAX_PAGE_ENTRIES, verify: true }
  },
  '300 MiB of files out of one pack of 1 MiB'(forge) {
    const pack = forge.pack(Buffer.alloc(2 ** 20))
    forge.head([forge.page(times(300, (name) => fileEntry(name, [pack])))])
    return { extract: 300 }
  },
}
