/** A model of a drive with a write cache: what it shows, and what it would hold if the power failed. */
import { basename, dirname } from 'node:path'
import type { Image } from './image.ts'

/** Paths are relative to the top of the drive, which is `.`. */
export type Call =
  | { op: 'create' | 'mkdir' | 'sync' | 'delete'; path: string }
  | { op: 'write'; path: string; position: number; bytes: Buffer }
  | { op: 'truncate'; path: string; position: number }
  | { op: 'rename'; from: string; path: string }
  /** A whole SQLite transaction, seen from outside. */
  | { op: 'transaction'; path: string; bytes: Buffer }

type Contents = Buffer | Map<string, Inode>

/** Contents are replaced and never changed in place, so the two may be one object. */
interface Inode {
  shown: Contents
  synced: Contents
}

const inode = (contents: Contents): Inode => ({ shown: contents, synced: contents })

export class Drive {
  readonly #top = inode(new Map())
  /** What the last call would make of each inode's synced contents. */
  #latest = new Map<Inode, Contents>()

  constructor(image: Image) {
    for (const [path, contents] of image) {
      ;(this.#find(dirname(path))!.shown as Map<string, Inode>).set(
        basename(path),
        inode(contents ?? new Map()),
      )
    }
  }

  apply(call: Call) {
    this.#latest = new Map()
    const found = this.#find(call.path)
    if (call.op === 'delete' && !found) return
    if (call.op === 'sync') found!.synced = found!.shown
    else if (call.op === 'delete') this.#name(call.path, undefined)
    else if (call.op === 'transaction') Object.assign(found!, inode(call.bytes))
    else if (call.op === 'truncate')
      this.#change(found!, (old: Buffer) => Buffer.concat([old], call.position))
    else if (call.op === 'rename') {
      this.#name(call.path, this.#find(call.from))
      this.#name(call.from, undefined)
    } else if (call.op === 'write') {
      this.#change(found!, (old: Buffer) => {
        const bytes = Buffer.concat([old], Math.max(old.length, call.position + call.bytes.length))
        bytes.set(call.bytes, call.position)
        return bytes
      })
    } else if (!found) this.#name(call.path, inode(call.op === 'mkdir' ? new Map() : Buffer.alloc(0)))
  }

  /** The process dies, and the system writes out all that it was given. */
  afterCrash() {
    return this.#image((each) => each.shown)
  }

  /** Only what was synced is left. */
  afterPowerCut() {
    return this.#image((each) => each.synced)
  }

  /** The last call reached the medium, and the unsynced calls before it did not. */
  afterReordering() {
    return this.#image((each) => this.#latest.get(each) ?? each.synced)
  }

  #find(path: string): Inode | undefined {
    if (path === '.') return this.#top
    return (this.#find(dirname(path))?.shown as Map<string, Inode> | undefined)?.get(basename(path))
  }

  #change<T extends Contents>(target: Inode, change: (old: T) => T) {
    target.shown = change(target.shown as T)
    this.#latest.set(target, change((this.#latest.get(target) ?? target.synced) as T))
  }

  #name(path: string, target: Inode | undefined) {
    this.#change(this.#find(dirname(path))!, (old: Map<string, Inode>) => {
      const names = new Map(old)
      if (target) names.set(basename(path), target)
      else names.delete(basename(path))
      return names
    })
  }

  #image(contentsOf: (each: Inode) => Contents, folder = this.#top, below = '', image: Image = new Map()) {
    for (const [name, each] of contentsOf(folder) as Map<string, Inode>) {
      const contents = contentsOf(each)
      image.set(below + name, contents instanceof Map ? null : contents)
      if (contents instanceof Map) this.#image(contentsOf, each, `${below}${name}/`, image)
    }
    return image
  }
}
