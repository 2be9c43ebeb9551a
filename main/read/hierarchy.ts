/** The owner's labels and users with what follows from them: order, forest, secrets, keys and anchors. */
import { KeygroveError } from '../../shared/errors.ts'
import { nameKey, type Policy, type PrfName } from '../../shared/policy.ts'
import { anchors, type Forest, ROOT } from '../ces/forest.ts'
import { prfOf } from '../ces/prf.ts'
import { setUp } from '../ces/scheme.ts'
import { fromHex, sha256, toHex } from '../format/bytes.ts'
import type { LabelRecord, UserRecord } from '../format/owner-state.ts'
import { trimName } from '../input/names.ts'
import { didYouMean } from '../input/nearest.ts'
import { quoted } from '../input/text.ts'
import { type CompiledPolicy, compilePolicy } from '../plan/compile.ts'

/** Looks up by name in any letter case. The index is built at the first use. */
function finder<T extends { name: string }>(
  items: readonly T[],
  kind: 'label' | 'user',
): (name: string) => T {
  let index: Map<string, T> | undefined
  return (name) => {
    index ??= new Map(items.map((item) => [nameKey(item.name), item]))
    const found = index.get(nameKey(trimName(name)))
    if (found) return found
    const names = items.map((item) => item.name)
    const advice = didYouMean(name, names, 'check the name against the policy')
    throw new KeygroveError(`unknown-${kind}`, `This vault has no ${kind} ${quoted(name)}; ${advice}`)
  }
}

/** Labels are numbered by their place in `labels`. */
export class Hierarchy {
  readonly labels: readonly LabelRecord[]
  readonly users: readonly UserRecord[]
  readonly compiled: CompiledPolicy
  readonly forest: Forest
  readonly findLabel: (name: string) => LabelRecord
  readonly findUser: (name: string) => UserRecord
  readonly #prf: PrfName
  readonly #numbers: Map<string, number>
  readonly #anchors = new Map<string, { labels: number[]; digest: string }>()
  #derived: { secrets: Uint8Array[]; keys: Uint8Array[] } | undefined

  constructor(labels: readonly LabelRecord[], users: readonly UserRecord[], prf: PrfName) {
    this.labels = labels
    this.users = users
    this.findLabel = finder(labels, 'label')
    this.findUser = finder(users, 'user')
    this.#prf = prf
    this.#numbers = new Map(labels.map((label, z) => [label.id, z]))
    this.compiled = compilePolicy(this.policy())
    this.forest = Int32Array.from(labels, ({ parent }) => (parent === null ? ROOT : this.numberOf(parent)!))
  }

  /** A new document on each call, with ids. */
  policy(): Policy {
    const names = (ids: string[]): string[] => ids.map((id) => this.nameOf(id))
    return {
      labels: this.labels.map(({ id, name, reads }) => ({ id, name, reads: names(reads) })),
      users: this.users.map(({ id, name, labels }) => ({ id, name, labels: names(labels) })),
    }
  }

  numberOf(labelId: string): number | undefined {
    return this.#numbers.get(labelId)
  }

  nameOf(labelId: string): string {
    return this.labels[this.numberOf(labelId)!]!.name
  }

  namesOf(numbers: readonly number[]): string[] {
    return numbers.map((z) => this.labels[z]!.name)
  }

  heldBy(user: UserRecord): number[] {
    return user.labels.map((id) => this.numberOf(id)!)
  }

  /** The key that encrypts the label's catalog and files. The paper calls it κ. */
  keyOf(labelId: string): Uint8Array {
    return this.#setUp().keys[this.numberOf(labelId)!]!
  }

  /** Whether every reader of the first label also reads the second. A deleted label is narrower than none. */
  isNarrower(labelId: string, thanId: string): boolean {
    const [x, y] = [this.numberOf(labelId), this.numberOf(thanId)]
    return x !== undefined && y !== undefined && this.compiled.poset.atOrBelow(y, x)
  }

  /** Undefined if neither is narrower than the other. */
  narrowerOf(a: string, b: string): string | undefined {
    return this.isNarrower(a, b) ? a : this.isNarrower(b, a) ? b : undefined
  }

  /** Every label that one of the users reads, top first. */
  readBy(users: readonly UserRecord[]): number[] {
    return this.compiled.poset.downSet(users.flatMap((user) => this.heldBy(user)))
  }

  /** The digest changes exactly when the user's bundle would hold other secrets. */
  anchorsOf(user: UserRecord): { labels: number[]; digest: string } {
    const key = JSON.stringify(user.labels)
    let found = this.#anchors.get(key)
    if (!found) {
      const labels = anchors(this.compiled.poset, this.forest, this.heldBy(user))
      const tags = labels.map((z) => this.labels[z]!.tag).sort()
      this.#anchors.set(key, (found = { labels, digest: toHex(sha256(tags.join('')).subarray(0, 16)) }))
    }
    return found
  }

  /** The secrets that the user's bundle holds. The paper calls them σ. */
  secretsOf(user: UserRecord): { tag: string; secret: string }[] {
    const { secrets } = this.#setUp()
    return this.anchorsOf(user).labels.map((z) => ({ tag: this.labels[z]!.tag, secret: toHex(secrets[z]!) }))
  }

  #setUp(): { secrets: Uint8Array[]; keys: Uint8Array[] } {
    const { labels } = this
    return (this.#derived ??= setUp(
      prfOf(this.#prf),
      this.compiled.poset,
      this.forest,
      labels.map((label) => fromHex(label.tag)),
      (z) => fromHex(labels[z]!.secret!),
    ))
  }
}
