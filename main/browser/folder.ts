/** One vault folder among the files that the page was given. They stay as they were when they were chosen. */
import { pushTo } from '../../shared/lists.ts'
import { nameOf } from '../../shared/paths.ts'
import { fromUtf8 } from '../format/bytes.ts'
import type { Inventory } from '../format/inventory.ts'
import { hashInName, objectFile, OBJECTS, README, ROOTS } from '../format/layout.ts'
import { MAX_README_BYTES, parseMarker } from '../format/marker.ts'
import { objectFault } from '../format/object-faults.ts'
import { rootNamesAmong, type RootScan, RootScanner } from '../format/root-scan.ts'
import { MAX_ROOT_BYTES } from '../format/root.ts'
import { ioError } from '../io/errors.ts'
import type { Ranges } from '../io/zip.ts'
import { ObjectInPage } from './objects.ts'

const OBJECTS_KEPT_OPEN = 8

export class FolderInPage {
  readonly inventory: Inventory = { objects: new Map(), copies: [], unfinished: [] }
  readonly #path: string
  readonly #files: Map<string, Ranges>
  /** For each id its own file, then any conflicted copies. */
  readonly #candidates = new Map<string, Ranges[]>()
  readonly #opened = new Map<Ranges, Promise<ObjectInPage>>()
  #scan: Promise<RootScan> | undefined

  constructor(path: string, files: Map<string, Ranges>) {
    this.#path = path
    this.#files = files
    for (const [file, ranges] of files) {
      const id = file.startsWith(OBJECTS) ? hashInName(nameOf(file)) : undefined
      if (id === undefined) continue
      pushTo(this.#candidates, id, ranges)
      if (file === objectFile(id)) {
        this.inventory.objects.set(id, ranges.size)
        this.#candidates.get(id)!.reverse()
      } else this.inventory.copies.push({ id, file, size: ranges.size })
    }
  }

  scanRoots(): Promise<RootScan> {
    return (this.#scan ??= this.#readRoots())
  }

  /** The object's own fault is the one to report, if no copy of it serves either. */
  async withObject<T>(id: string, action: (object: ObjectInPage) => Promise<T>): Promise<T> {
    const errors: unknown[] = []
    for (const file of this.#candidates.get(id) ?? []) {
      const opening = this.#opened.get(file) ?? ObjectInPage.open(id, file)
      this.#opened.set(file, opening)
      for (const old of [...this.#opened.keys()].slice(0, -OBJECTS_KEPT_OPEN)) this.#opened.delete(old)
      try {
        return await action(await opening)
      } catch (error) {
        this.#opened.delete(file)
        errors.push(error)
      }
    }
    throw errors[0] ?? objectFault(id, 'missing')
  }

  forgetPlaintext(): void {
    this.#opened.clear()
  }

  async #whole(file: string, limit: number): Promise<Uint8Array> {
    const ranges = this.#files.get(file)
    return ranges && ranges.size <= limit ? ranges.read(0, ranges.size) : new Uint8Array()
  }

  async #readRoots(): Promise<RootScan> {
    const names = rootNamesAmong([...this.#files.keys()].filter((file) => file.startsWith(ROOTS)).map(nameOf))
    const scanner = new RootScanner(this.#path, names)
    for (const name of names)
      scanner.add(
        name,
        await this.#whole(`${ROOTS}/${name}`, MAX_ROOT_BYTES).catch((error: unknown) =>
          ioError(error, `read ${name}`),
        ),
      )
    return scanner.finish(parseMarker(fromUtf8(await this.#whole(README, MAX_README_BYTES))), true)
  }
}
