/** Finding text inside files. What was read of them stays in memory while the vault is open, and nowhere else. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { SearchResult } from '../../shared/files.ts'
import { groupBy } from '../../shared/lists.ts'
import { excerptOf, fold, forgetFoldings, matchesIn, patternOf } from '../../shared/matching.ts'
import { byPath, extensionOf } from '../../shared/paths.ts'
import { asReason } from '../../shared/wording.ts'
import { documentKindOf, MAX_TEXT_BYTES, Unreadable } from '../documents/kinds.ts'
import type { Answers } from '../documents/parse.ts'
import { asText, OTHER_KIND, plainText } from '../documents/text.ts'
import type { Reading } from './access.ts'
import { packKey } from './catalogs.ts'
import { joined, readFile, readItem } from './contents.ts'
import type { Copy } from './copy.ts'
import { lostNames } from './extract-plan.ts'
import { mediaTypeOf } from './media-types.ts'
import { LARGE_FILE } from './parts.ts'
import { fileInfo, type Item, select } from './select.ts'
import { requireWithinLimit, type Viewer } from './viewer.ts'

export const MAX_SEARCH_LENGTH = 1000
/** Each is kept twice, as it is and folded. Files beyond this are read again by every search. */
const MAX_KEPT_CHARACTERS = 200_000_000
/** Plain text of up to this size is decoded here, which is quicker than handing it to a thread. */
const SMALL_TEXT_BYTES = 64 * 1024
/** Neighbours in a pack are decrypted at one go. */
const RUN_BYTES = 512 * 1024

type Words = Answers['words']

const nothing = (gap: string): Words => ({ text: '', folded: '', gap })
/** The same contents read differently under another ending. */
const idOf = ({ entry }: Item): string => `${entry.contentId} ${entry.size} ${extensionOf(entry.path)}`

function isUnsearchable({ entry: { path } }: Item): boolean {
  const kind = documentKindOf(path)
  return kind === 'zip' || (kind === undefined && mediaTypeOf(path) !== undefined)
}

/** Small files by the stretch of a pack that they start in; any other file alone. */
function runsOf(items: Item[]): Item[][] {
  const runOf = (item: Item): unknown => {
    const { packs, size, offset } = item.entry
    return packs.length === 1 && size < LARGE_FILE
      ? `${packs[0]!.id} ${Math.floor(offset / RUN_BYTES)}`
      : item
  }
  return [...groupBy(items, runOf).values()]
}

export class TextSearch {
  readonly #copy: Copy
  readonly #viewer: Viewer
  readonly #kept = new Map<string, Words>()
  #keptCharacters = 0

  constructor(copy: Copy, viewer: Viewer) {
    this.#copy = copy
    this.#viewer = viewer
  }

  forget(): void {
    this.#kept.clear()
    this.#keptCharacters = 0
    forgetFoldings()
  }

  /** `visible` limits it to those tags. */
  async search(work: Reading, typed: string, folder: string, visible?: string[]): Promise<SearchResult> {
    const pattern = typed.length <= MAX_SEARCH_LENGTH ? patternOf(typed) : undefined
    if (!pattern)
      throw new KeygroveError('bad-input', 'Give some text to search for, of at most 1,000 characters.')
    const { snapshot, items } = await select(this.#copy, work, [folder])
    const shown = visible && new Set(visible)
    const files = items.filter(({ entry, catalog }) => !entry.folder && (!shown || shown.has(catalog.tag)))
    if (folder === '' && !shown) this.#keepOnly(files)

    const unread = lostNames(snapshot)
    const result: SearchResult = { matches: [], files: files.length, unread, damaged: unread.length }
    const count = work.phase('search', 'items', files.length)
    const examine = (item: Item, { text, folded, gap }: Words): void => {
      const [place] = matchesIn(text, pattern, folded)
      if (place) result.matches.push({ ...fileInfo(item), ...excerptOf(text, place) })
      if (gap) unread.push({ path: item.entry.path, reason: `it ${gap}` })
      count(1)
    }
    const wanted: Item[] = []
    for (const item of files) {
      const isEmpty = item.entry.size === 0
      const known = isEmpty
        ? { text: '', folded: '' }
        : isUnsearchable(item)
          ? nothing(OTHER_KIND)
          : this.#kept.get(idOf(item))
      if (known) examine(item, known)
      else wanted.push(item)
      await work.breathe()
    }
    await work.each(runsOf(wanted), async (run) => {
      const read = await this.#readerOf(work, run)
      for (const item of run) {
        try {
          examine(item, this.#keep(item, await this.#wordsOf(work, item, read)))
        } catch (error) {
          if (!hasCode(error, 'damaged', 'incomplete', 'changed', 'not-found', 'no-access')) throw error
          if (hasCode(error, 'damaged', 'incomplete')) result.damaged++
          unread.push({ path: item.entry.path, reason: asReason((error as KeygroveError).message) })
          count(1)
        }
        await work.breathe()
      }
    })
    result.matches.sort(byPath)
    unread.sort(byPath)
    return result
  }

  /** If the run does not decrypt as a whole, each file is looked for afresh, and tells its own fault. */
  async #readerOf(work: Reading, run: Item[]): Promise<(item: Item, length: number) => Promise<Uint8Array>> {
    const copy = this.#copy
    const alone = (item: Item, length: number): Promise<Uint8Array> =>
      joined(readItem(copy, item, length)).catch(() => joined(readFile(copy, item.entry.path, { length })))
    if (run.length === 1) return alone
    const [stored, { key }] = [run[0]!.entry.packs[0]!, run[0]!.catalog]
    let [offset, end] = [Infinity, 0]
    for (const { entry } of run)
      [offset, end] = [Math.min(offset, entry.offset), Math.max(end, entry.offset + entry.size)]
    const part = {
      pack: { id: stored.id, key: packKey(stored, key, copy.vaultId) },
      offset,
      length: end - offset,
    }
    const bytes = await work.run('readPack', { vault: copy.path, part }).catch(() => undefined)
    if (!bytes) return alone
    return async ({ entry }, length) =>
      bytes.slice(entry.offset - offset, entry.offset - offset + Math.min(length, entry.size))
  }

  async #wordsOf(
    work: Reading,
    item: Item,
    read: (item: Item, length: number) => Promise<Uint8Array>,
  ): Promise<Words> {
    const { path: name, size } = item.entry
    const kind = documentKindOf(name)
    try {
      if (kind && kind !== 'delimited') {
        requireWithinLimit(size)
        return await this.#viewer.parse(work, { want: 'words', name, bytes: await read(item, size) })
      }
      const start = await read(item, SMALL_TEXT_BYTES)
      if (size <= SMALL_TEXT_BYTES) {
        const words = plainText(name, start)
        return { ...words, folded: fold(words.text) }
      }
      if (asText(start, true) === null) return nothing(OTHER_KIND)
      const bytes = await read(item, MAX_TEXT_BYTES)
      return await this.#viewer.parse(work, { want: 'words', name, bytes, truncated: size > bytes.length })
    } catch (error) {
      if (error instanceof Unreadable) return nothing(error.message)
      throw error
    }
  }

  #keep(item: Item, words: Words): Words {
    if (this.#keptCharacters < MAX_KEPT_CHARACTERS && !this.#kept.has(idOf(item))) {
      this.#kept.set(idOf(item), words)
      this.#keptCharacters += words.text.length
    }
    return words
  }

  #keepOnly(files: Item[]): void {
    const ids = new Set(files.map(idOf))
    for (const [id, { text }] of this.#kept)
      if (!ids.has(id) && this.#kept.delete(id)) this.#keptCharacters -= text.length
  }
}
