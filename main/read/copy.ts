/** One copy of a vault on disk, and the snapshot of it that the keyring can open. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import { fromHex } from '../format/bytes.ts'
import { type Inventory, missingObjects } from '../format/inventory.ts'
import { noRootError, type RootScan } from '../format/root-scan.ts'
import { type Root, stateOf } from '../format/root.ts'
import { type OwnerKeys, ownerKeys } from '../format/signature.ts'
import type { Remembered } from '../keyring/remembered.ts'
import type { Reading } from './access.ts'
import { heldUnder } from './bundles.ts'
import { Catalogs } from './catalogs.ts'
import { type Home, ifPossible } from './home.ts'
import { lineageOf, rankRoots, type Standing, standingOf } from './lineage.ts'
import { loadOwner, type Owner } from './owner.ts'
import { RecordCache } from './record-cache.ts'

const MAX_RELOADS = 20
/** A folder full of signed roots must not make a reader open every one. */
const MAX_FALLBACKS = 4

/** What one root holds for this caller. `owner` is absent for a reader, and under a partial root. */
export interface View {
  root: Root
  catalogs: Catalogs
  owner: Owner | undefined
}

export interface Snapshot extends View, Standing {
  scan: RootScan
  inventory: Inventory
  /** Objects that the root names and the folder lacks. */
  missing: string[]
  pin: Remembered['pin'] | undefined
  unconfirmed: boolean
  /** The id of a backup or a share. */
  mark: string | undefined
  /** A reader's newest bundle. */
  bundle: Remembered['reader']['newest']
}

export class Copy {
  readonly home: Home
  readonly path: string
  readonly vaultId: string
  /** Absent for a reader. */
  readonly keys: OwnerKeys | undefined
  readonly records: RecordCache
  /** A commit made here has brought the vault from format 1 to format 2. */
  wasUpgraded = false
  #last: { snapshot: Snapshot; held: string } | undefined

  /** `keys` stands in for the keyring's while a recovery has not stored them yet. */
  constructor(home: Home, path: string, vaultId: string, keys?: OwnerKeys) {
    this.home = home
    this.path = path
    this.vaultId = vaultId
    const owner = home.keyring.get('owner', vaultId)
    this.keys = keys ?? (owner && ownerKeys(fromHex(owner.key)))
    this.records = new RecordCache(path, vaultId)
  }

  /** The last snapshot if the roots and the keyring's secrets are as they were and nothing was amiss. */
  async current(work: Reading): Promise<Snapshot> {
    const last = this.#last
    const isWhole = last && last.snapshot.missing.length === 0 && !last.snapshot.overtaken
    const reusable = isWhole && last.held === this.#held() && !(await this.hasMovedOn(work, last.snapshot))
    return reusable ? last.snapshot : this.reload(work)
  }

  async hasMovedOn(work: Reading, snapshot: Snapshot): Promise<boolean> {
    return (await work.run('listRoots', { vault: this.path })) !== snapshot.scan.listing
  }

  /** Looks at the whole folder again. A commit that lands meanwhile deletes objects, so it starts over. */
  async reload(work: Reading): Promise<Snapshot> {
    for (let tries = 1; ; tries++) {
      // Read before the roots: a pin read after them could be of a commit that they do not show yet.
      const pin = this.home.keyring.get('pin', this.vaultId)
      const scan = await work.run('scanRoots', { vault: this.path })
      const isSettled = async (): Promise<boolean> =>
        tries === MAX_RELOADS || (await work.run('listRoots', { vault: this.path })) === scan.listing
      try {
        const snapshot = await this.#load(work, scan, pin)
        if (await isSettled()) return await this.#adopt(work, snapshot)
      } catch (error) {
        if (!hasCode(error, 'incomplete', 'damaged') || (await isSettled())) throw error
      }
    }
  }

  /** Makes the next snapshot read everything from disk, as a check of the disk must. */
  forget(): void {
    this.#last = undefined
    this.records.clear()
  }

  /** `siblings` are the other roots in the folder. */
  async view(work: Reading, root: Root, siblings: readonly Root[] = []): Promise<View> {
    if (!this.keys || root.partial) {
      const { secrets } = heldUnder(this.home, root)
      return { root, owner: undefined, catalogs: await Catalogs.ofReader(work, this.records, root, secrets) }
    }
    const owner = await loadOwner(work, this.records, root, this.keys, siblings)
    const catalogs = await Catalogs.ofOwner(work, this.records, root, owner.hierarchy)
    for (const [id, error] of owner.lost) catalogs.lost.set(id, error)
    return { root, owner, catalogs }
  }

  #held(): string {
    return Object.keys(this.home.keyring.get('reader', this.vaultId)?.secrets ?? {}).join()
  }

  async #load(work: Reading, scan: RootScan, pinned: Remembered['pin'] | undefined): Promise<Snapshot> {
    const { keyring } = this.home
    const ranked = rankRoots(scan.roots, this.vaultId, pinned)
    if (scan.roots.length === 0) throw noRootError(this.path, scan)
    if (ranked.length === 0) {
      throw new KeygroveError(
        'damaged',
        `The root in ${this.path} is not signed by this vault's owner, so it is forged or another vault's; use another copy.`,
      )
    }
    const [view, inventory] = await Promise.all([
      this.#bestView(work, ranked),
      work.run('takeInventory', { vault: this.path }),
    ])
    const bundle = this.keys ? undefined : heldUnder(this.home, view.root).newest
    // A restore may abandon the branch that a reader had pinned. Its bundle is the owner's word for that.
    const keyGeneration = bundle?.keyGeneration ?? 0
    const superseded = pinned && pinned.generation < keyGeneration && keyGeneration <= view.root.generation
    const pin = superseded ? undefined : pinned
    return {
      ...view,
      ...standingOf(view.root, ranked, pin, view.owner?.state),
      mark: scan.claimedId === this.vaultId ? scan.copyId : undefined,
      scan,
      inventory,
      missing: missingObjects(view.root.objects, inventory),
      pin,
      unconfirmed: keyring.get('owner', this.vaultId)?.confirmed === false,
      bundle,
    }
  }

  /**
   * The first root whose catalogs open; failing that, the first that opens at all. After a fork an owner
   * stays on the first branch, since the other's deletions may have reached both.
   */
  async #bestView(work: Reading, ranked: Root[]): Promise<View> {
    let first: View | undefined
    let firstError: unknown
    for (const root of ranked.slice(0, MAX_FALLBACKS)) {
      if (first?.owner && !lineageOf(first.root, first.owner.state.log)(root)) continue
      try {
        const last = this.#last
        const isKnown = last?.snapshot.root.hash === root.hash && last.snapshot.missing.length === 0
        const reusable = isKnown && last.held === this.#held() && last.snapshot.catalogs.all.length > 0
        const { catalogs, owner } = reusable ? last.snapshot : await this.view(work, root, ranked)
        if (catalogs.lost.size === 0) return { root, catalogs, owner }
        first ??= { root, catalogs, owner }
      } catch (error) {
        if (!hasCode(error, 'incomplete', 'damaged')) throw error
        firstError ??= error
      }
    }
    if (!first) throw firstError
    return first
  }

  async #adopt(work: Reading, snapshot: Snapshot): Promise<Snapshot> {
    const { root, pin, older, forked, overtaken, missing } = snapshot
    this.#last = { snapshot, held: this.#held() }
    this.records.keepOnly(root.objects)
    const isNewest = !older && !forked && !overtaken && missing.length === 0
    const inBackup = this.keys !== undefined && snapshot.mark !== undefined
    const isNews = pin?.hash !== stateOf(root).hash || (pin.inBackup && !inBackup)
    if (isNewest && isNews && !(this.keys && root.partial)) {
      // If a writer died before its sync, a power cut could still take away the root that is pinned here.
      await work.run('syncRoots', { vault: this.path }).catch(() => undefined)
      ifPossible(() => advancePin(this.home, root, inBackup))
    }
    return snapshot
  }
}

export function advancePin({ keyring }: Home, root: Root, inBackup: boolean): void {
  keyring.atomically(() => {
    const pin = keyring.get('pin', root.vaultId)
    const isBorneOut = pin?.hash === root.hash && pin.inBackup && !inBackup
    if ((pin?.generation ?? 0) < root.generation || isBorneOut)
      keyring.put('pin', root.vaultId, { ...stateOf(root), ...(inBackup && { inBackup }) })
  })
}
