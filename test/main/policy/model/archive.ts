/**
 * What people could open by pooling their secrets. They are given every tag ever used and every copy
 * that the vault has had, and each answer comes from decrypting the stored bytes.
 */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { prfOf } from '../../../../main/ces/prf.ts'
import { fromHex, toHex } from '../../../../main/format/bytes.ts'
import { decodeHead, decodePage } from '../../../../main/format/catalog.ts'
import type { Pack } from '../../../../main/format/entry.ts'
import { decodeVersions } from '../../../../main/format/history.ts'
import { objectFile } from '../../../../main/format/layout.ts'
import {
  chunkCount,
  chunkLength,
  chunkPosition,
  decodeHeader,
  GCM_TAG_BYTES,
  HEADER_BYTES,
  type Kind,
  objectKey,
  unframeRecord,
} from '../../../../main/format/object.ts'
import { decodeOwnerHead, decodeOwnerPage, pagesOf } from '../../../../main/format/owner-state.ts'
import { decodeRoot, type Root } from '../../../../main/format/root.ts'
import { type OwnerKeys, ownerKeys } from '../../../../main/format/signature.ts'
import { readRecoveryPhrase } from '../../../../main/format/words.ts'
import { openChunk } from '../../../../main/io/cipher.ts'

function remembered<T>(memory: Map<string, T>, question: string, answer: () => T) {
  if (!memory.has(question)) memory.set(question, answer())
  return memory.get(question) as T
}

/** Secrets and keys are in hex. Only an object's first chunk is opened, which is all of a small one. */
export class Archive {
  #path!: string
  #owner!: OwnerKeys
  /** The keys of the owner's own records in vaults that were left behind. */
  readonly #stolen = new Set<string>()
  readonly #objects = new Map<string, { bytes: Buffer; vaultId: string }>()
  /** Every tag ever used, with one twin of every head that it has had. */
  readonly #heads = new Map<string, Set<string>>()
  /** The secrets that labels have really had. They only cut short a search that would never end. */
  readonly #genuine = new Set<string>()
  /** Likewise the keys that each tag has had. */
  readonly #keys = new Map<string, Set<string>>()
  readonly #derived = new Map<string, string>()
  readonly #opened = new Map<string, Buffer | undefined>()
  #root!: Root
  /** Of the newest copy: each label's objects by name, and the packs that it reports as exposed. */
  objectsOf = new Map<string, Map<string, Kind>>()
  /** Of the newest copy too: the history's packs and pages, and the owner's other records. */
  ownersObjects = new Map<string, Kind>()
  exposed: { pack: string; bytes: number }[] = []

  /** Looks at this vault from now on. Returns all secrets so far, which a thief of the earlier owner key has. */
  follow(path: string, recoveryPhrase: string) {
    if (this.#owner) this.#stolen.add(toHex(this.#owner.stateKey))
    this.#path = path
    this.#owner = ownerKeys(readRecoveryPhrase(recoveryPhrase))
    return [...this.#genuine]
  }

  /** Takes a copy of the vault as it is now, and returns its root. */
  keepCopy() {
    const roots = join(this.#path, 'roots')
    const root = (this.#root = decodeRoot(readFileSync(join(roots, readdirSync(roots)[0]!))))
    for (const id of root.objects.keys())
      remembered(this.#objects, id, () => ({
        bytes: readFileSync(join(this.#path, objectFile(id))),
        vaultId: root.vaultId,
      }))
    for (const [tag, [head]] of root.catalogs) remembered(this.#heads, tag, () => new Set()).add(head)

    const ownerRecord = ([id]: readonly [string, string]) =>
      unframeRecord(this.#open(toHex(this.#owner.stateKey), id, 'owner')!, id)
    const head = decodeOwnerHead(ownerRecord(root.ownerState!))
    const labels = head.labels.flatMap((page) => decodeOwnerPage('labels', ownerRecord(page)))
    const secretOf = ({ secret, parent, tag }: (typeof labels)[number]): string =>
      secret ?? this.#f(secretOf(labels.find(({ id }) => id === parent)!), tag)
    for (const label of labels) {
      this.#genuine.add(secretOf(label))
      remembered(this.#keys, label.tag, () => new Set()).add(this.#f(secretOf(label), label.tag))
    }
    this.exposed = head.exposed.flatMap((page) => decodeOwnerPage('exposed', ownerRecord(page)))
    this.objectsOf = new Map(labels.map(({ name, tag }) => [name, this.#objectsUnder(tag)]))
    const packs = head.history
      .flatMap(({ twins }) => decodeVersions(ownerRecord(twins)))
      .flatMap((version) => version.packs)
    this.ownersObjects = new Map<string, Kind>([
      ...[...root.ownerState!, ...pagesOf(head).flat()].map((id): [string, Kind] => [id, 'owner']),
      ...packs.map(({ id }): [string, Kind] => [id, 'pack']),
    ])
    return root
  }

  /** Those of the label's objects that the secrets open, with all that follows from them. With none, the owner's. */
  openedBy(secrets: Iterable<string>, label?: string) {
    const keys = [...this.#keysFrom(secrets)]
    return [...(label === undefined ? this.ownersObjects : this.objectsOf.get(label)!)]
      .filter(([id, kind]) => keys.some((key) => this.#open(key, id, kind) ?? this.#open(key, id)))
      .map(([id]) => id)
  }

  #keysFrom(given: Iterable<string>) {
    const secrets = new Set(given)
    const keys = new Set(this.#stolen)
    for (const secret of secrets) {
      for (const [tag, heads] of this.#heads) {
        const value = this.#f(secret, tag)
        if (this.#genuine.has(value)) secrets.add(value)
        if (!this.#keys.get(tag)!.has(value)) continue
        keys.add(value)
        for (const head of heads) {
          for (const pack of this.#catalog(value, head)?.packs ?? [])
            if (pack.ownKey) keys.add(toHex(pack.keying))
        }
      }
    }
    return keys
  }

  /** A faulty rotation can leave a catalog under an earlier key of the same tag. */
  #objectsUnder(tag: string) {
    const twins = this.#root.catalogs.get(tag)!
    const keys = [...this.#keys.get(tag)!]
    const { pages, packs } = keys.map((key) => this.#catalog(key, twins[0])).find(Boolean)!
    return new Map<string, Kind>([
      ...[...twins, ...pages.flat()].map((id): [string, Kind] => [id, 'catalog']),
      ...packs.map(({ id }): [string, Kind] => [id, 'pack']),
    ])
  }

  #catalog(key: string, headId: string) {
    const head = this.#open(key, headId, 'catalog')
    if (!head) return undefined
    const pages = decodeHead(unframeRecord(head, headId)).pages.map(({ twins }) => twins)
    const packs = pages.flatMap(([id]): readonly Pack[] => {
      const page = this.#open(key, id, 'catalog')
      return page ? decodePage(unframeRecord(page, id)).flatMap((entry) => entry.packs) : []
    })
    return { pages, packs }
  }

  #f(secret: string, tag: string) {
    return remembered(this.#derived, secret + tag, () =>
      toHex(prfOf(this.#root.prf)(fromHex(secret), fromHex(tag))),
    )
  }

  /** With a kind, `key` is taken as a label's key; without, as the object's own. */
  #open(key: string, id: string, kind?: Kind) {
    return remembered(this.#opened, key + id + kind, () => {
      const { bytes, vaultId } = this.#objects.get(id)!
      const header = decodeHeader(bytes.subarray(0, HEADER_BYTES), id)
      const own = kind ? objectKey(fromHex(key), header.salt, vaultId, kind) : fromHex(key)
      const start = chunkPosition(header, 0)
      const sealed = bytes.subarray(start, start + chunkLength(header, 0) + GCM_TAG_BYTES)
      const pieces = openChunk(own, 0, chunkCount(header), sealed)
      return pieces && Buffer.concat(pieces)
    })
  }
}
