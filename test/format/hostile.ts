/** A recipient may not trust the owner: every vault here is validly signed. */
import { folderEntry } from '../../main/format/entry.ts'
import { byPath } from '../../shared/paths.ts'
import { fileEntry, Forge, MTIME, newLabel } from './forge.ts'

/** Each file holds its own path, and has a page to itself. */
export function withFiles(paths: string[], forge = new Forge()) {
  const entries = paths.map((path) => fileEntry(path, [forge.pack(path || ' ')])).sort(byPath)
  forge.head(entries.map((entry) => forge.page([entry])))
  return forge
}

export const ESCAPES = [
  '..',
  '../x',
  '../../x',
  'a/../../x',
  'a/..',
  '.',
  './x',
  'a//x',
  'a/',
  'x\0.txt',
  '<yard>/x',
]

export const ODD_NAMES = [
  '..\\..\\x',
  '\\x',
  '\\\\host\\share\\x',
  '\\\\.\\PhysicalDrive0',
  '\\\\?\\C:\\x',
  'C:\\x',
  'C:/x',
  'C:x',
  'CON',
  'nul.txt',
  'aux/x',
  'x.txt:stream',
  '.. /x',
  '.../x',
  '~/x',
  '-rf',
  '\u001b[2J',
  '．．/x',
]

export function withEscape(path: string, forge = new Forge()) {
  const pack = forge.pack('contents')
  forge.head([
    forge.page([fileEntry('!', [pack]), fileEntry(path, [pack])]),
    forge.page([fileEntry('z', [pack])]),
  ])
  return forge
}

export const REPEATS = [[['a', 'x', 'x']], [['a', 'x'], ['x']]]

export function withPages(pages: string[][], forge = new Forge()) {
  forge.head(pages.map((paths) => forge.page(paths.map((path) => fileEntry(path)))))
  return forge
}

export function withClashes() {
  const forge = new Forge()
  const below = newLabel('Below', forge.top)
  const file = (path: string, text: string, label = forge.top) => fileEntry(path, [forge.pack(text, label)])
  forge.head([forge.page([file('x', '1'), file('x/y', '2'), file('z', '3')])], forge.top, [below])
  forge.head(
    [
      forge.page(
        [
          file('x', '4', below),
          folderEntry(
            { path: 'z', mtimeMs: MTIME, mode: 0o755, ctimeMs: 0, inode: 0 },
            { id: 1, changed: 1, origin: 1 },
          ),
        ],
        below,
      ),
    ],
    below,
  )
  return forge
}

export function withCycles() {
  const forge = new Forge()
  const below = newLabel('Below', forge.top)
  forge.head([forge.page([fileEntry('top')])], forge.top, [forge.top, below, below])
  forge.head([forge.page([fileEntry('below')], below)], below, [below, forge.top])
  return forge
}

export function withFalseSizes() {
  const forge = new Forge()
  const pack = forge.pack('short')
  const record = { ...pack, id: forge.record('catalog', forge.top.key, Buffer.from('record'))[0] }
  forge.head([forge.page([fileEntry('long', [{ ...pack, length: 2 ** 24 }]), fileEntry('record', [record])])])
  return forge
}

export function withLargePage() {
  const forge = new Forge()
  const page = forge.page([fileEntry('x'.repeat(8000))])
  for (const id of page.twins) forge.objects.set(id, 1116)
  forge.head([page])
  return forge
}
