/** An owner who signs anything. The product's encoders check nothing, so they also write what it must refuse. */
import { randomBytes } from 'node:crypto'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { newSecret, newTag, prfOf } from '../../main/ces/prf.ts'
import { sealBundle } from '../../main/format/bundle.ts'
import { sha256, toHex, type Twins } from '../../main/format/bytes.ts'
import { encodeHead, encodePage } from '../../main/format/catalog.ts'
import { type Entry, folderEntry, type Pack } from '../../main/format/entry.ts'
import { encodeJson } from '../../main/format/json.ts'
import { newKdf } from '../../main/format/kdf.ts'
import { objectFile, rootFiles } from '../../main/format/layout.ts'
import * as object from '../../main/format/object.ts'
import { encodeRoot } from '../../main/format/root.ts'
import { ownerKeys } from '../../main/format/signature.ts'
import { sealChunk } from '../../main/io/cipher.ts'
import { passphraseKey } from '../support/reference-kdf.ts'

export const WORDS = 'oak pencil river salt tiger velvet winter'
export const KDF = { memoryKiB: 8, passes: 1 }
export const MTIME = 1_700_000_000_000

const prf = prfOf('hmac-sha256')

export function newLabel(name: string, parent?: { secret: Uint8Array }) {
  const tag = newTag()
  const secret = parent ? prf(parent.secret, tag) : newSecret()
  return { name, tag: toHex(tag), secret, key: prf(secret, tag) }
}
type Label = ReturnType<typeof newLabel>

export function fileEntry(path: string, packs: Pack[] = [], fields: Partial<Entry> = {}): Entry {
  const size = packs.reduce((total, pack) => total + pack.length, 0)
  return {
    ...folderEntry(
      { path, mtimeMs: MTIME, mode: 0o644, ctimeMs: 0, inode: 0 },
      { id: 1, changed: 1, origin: 1 },
    ),
    folder: false,
    size,
    packs,
    ...fields,
  }
}

export function sealObject(
  sealing: object.Sealing,
  plaintext: Uint8Array,
  fields: Partial<object.Header> = {},
) {
  const header = { ...object.newHeader(sealing.kind, plaintext.length, sealing.salt), ...fields }
  const padded = Buffer.concat([plaintext], header.length)
  const chunks = Array.from({ length: object.chunkCount(header) }, (_, at) => {
    const part = padded.subarray(at * header.chunkBytes, (at + 1) * header.chunkBytes)
    return Buffer.concat(sealChunk(sealing.key, header, at, part))
  })
  const [start, hashes] = [object.encodeHeader(header), Buffer.concat(chunks.map((chunk) => sha256(chunk)))]
  return { id: object.objectId(start, hashes), bytes: Buffer.concat([start, ...chunks, hashes]) }
}

export class Forge {
  ownerKey = randomBytes(32)
  keys = ownerKeys(this.ownerKey)
  /** The label whose secret the bundle holds. */
  top = newLabel('Top')
  files = new Map<string, Uint8Array>()
  objects = new Map<string, number>()
  catalogs = new Map<string, Twins>()
  ownerState: Twins | undefined

  store(kind: object.Kind, key: Uint8Array, plaintext: Uint8Array) {
    const sealing = object.newSealing(key, this.keys.vaultId, kind)
    const { id, bytes } = sealObject(sealing, plaintext)
    this.files.set(objectFile(id), bytes)
    this.objects.set(id, bytes.length)
    return { id, salt: sealing.salt }
  }

  /** An id that the root lists and the folder lacks. */
  absent(size = 1116) {
    const id = toHex(randomBytes(32))
    this.objects.set(id, size)
    return id
  }

  record(kind: object.Kind, key: Uint8Array, bytes: Uint8Array): Twins {
    const twin = () => this.store(kind, key, object.frameRecord(bytes)).id
    return [twin(), twin()]
  }

  pack(contents: string | Uint8Array, label = this.top): Pack {
    const bytes = Buffer.from(contents)
    const { id, salt } = this.store('pack', label.key, bytes)
    return { id, length: bytes.length, keying: salt, ownKey: false }
  }

  page(entries: Entry[], label = this.top) {
    const twins = this.record('catalog', label.key, encodePage(entries))
    return { twins, firstPath: entries[0].path, entries: entries.length, files: 0, bytes: 0 }
  }

  head(pages: ReturnType<Forge['page']>[], label = this.top, below: Label[] = []) {
    const children = below.map(({ tag }) => tag)
    const head = encodeHead({ name: label.name, children, covers: children, pages })
    this.catalogs.set(label.tag, this.record('catalog', label.key, head))
  }

  /** One page to a section. `head` overrides members of the head. */
  owner(sections: Record<string, unknown>, head = {}) {
    const stored = (value: unknown) => this.record('owner', this.keys.stateKey, encodeJson(value))
    const pages = Object.entries(sections).map(([name, records]) => [name, [stored(records)]])
    const settings = { name: 'Forged', strategy: 'tree', exported: true, keyGeneration: 1, changedAt: '' }
    const empty = { labels: [], users: [], exposed: [], log: [] }
    this.ownerState = stored({ ...settings, ...empty, ...Object.fromEntries(pages), ...head })
  }

  bundle(fields = {}) {
    const { vaultId } = this.keys
    const anchors = [{ tag: this.top.tag, secret: toHex(this.top.secret) }]
    const bundle = { vaultId, vaultName: 'Forged', userId: '1', user: 'auditor', keyGeneration: 1, anchors }
    const kdf = newKdf(KDF)
    const key = passphraseKey({ passphrase: WORDS, kdf })
    return sealBundle({ ...bundle, ...fields }, this.keys, { kdf, passphraseId: vaultId.slice(0, 32) }, key)
  }

  /** Writes `vault` and `user.kgbundle` into the folder. */
  write(dir: string) {
    if (!this.ownerState) this.owner({})
    const { catalogs, objects, ownerState } = this
    const body = { generation: 1, ancestors: [], withheld: new Set<string>(), catalogs, objects, ownerState }
    const root = encodeRoot(
      { ...body, format: 2, born: new Map(), renewals: new Map(), prf: 'hmac-sha256' },
      this.keys,
    )
    const roots = rootFiles({ generation: 1, hash: toHex(sha256(root)) }).map((file) => [file, root] as const)
    const place = { vault: join(dir, 'vault'), bundle: join(dir, 'user.kgbundle') }
    for (const [file, bytes] of [...this.files, ...roots]) {
      mkdirSync(dirname(join(place.vault, file)), { recursive: true })
      writeFileSync(join(place.vault, file), bytes)
    }
    writeFileSync(place.bundle, this.bundle())
    return place
  }
}
