import type { Engine, Session, Vault } from '../../main/engine/api.ts'
import { KeygroveError } from '../../shared/errors.ts'
import type { AppState, LockReason, OpenVault, Place } from '../../shared/ipc/app.ts'
import { samplePath } from './sample.ts'
import { WayBack } from './way-back.ts'

type Hook = () => void | Promise<void>
type LastUse = (session: Session, vault: Vault | undefined) => Promise<void>

/** One hook's failure must not keep another from wiping what it holds. */
async function runAll(hooks: Hook[]): Promise<void> {
  for (const result of await Promise.allSettled(hooks.map(async (hook) => hook()))) {
    if (result.status === 'rejected') console.error('Clean-up failed:', result.reason)
  }
}

const locked = (): KeygroveError => new KeygroveError('locked', 'Keygrove is locked. Unlock it first.')

interface Open {
  vault: Vault
  info: OpenVault
}

async function describe(session: Session, vault: Vault, path: string, place?: Place): Promise<Open> {
  const { vaultId, role } = vault
  const known = session.knownVaults().find((each) => each.vaultId === vaultId)
  const { name, user } = known ?? (await vault.status())
  const keptAt = known?.path && known.path !== vault.path ? known.path : undefined
  return { vault, info: { vaultId, role, path, keptAt, name, user, sample: path === samplePath(), place } }
}

/** The unlocked keyring and the one open vault. */
export class State {
  readonly wayBack = new WayBack()
  readonly #engine: Engine
  readonly #changed: () => void
  readonly #lockHooks: Hook[] = []
  readonly #closeHooks: Hook[] = []
  readonly #lastUses: LastUse[] = []
  #session: Session | null = null
  #open: Open | null = null
  #lockReason: LockReason | null = null
  /** Replaced by every lock, so that an unlock can tell that one overtook it. */
  #locking: Promise<unknown> = Promise.resolve()

  constructor(engine: Engine, changed: () => void) {
    this.#engine = engine
    this.#changed = changed
  }

  get unlocked(): boolean {
    return this.#session !== null
  }

  get session(): Session {
    if (!this.#session) throw locked()
    return this.#session
  }

  get vault(): Vault {
    if (!this.#session) throw locked()
    if (!this.#open) throw new KeygroveError('not-found', 'No vault is open. Open one first.')
    return this.#open.vault
  }

  /** Differs for each opening of a vault, and is undefined while none is open. */
  get openId(): object | undefined {
    return this.#open?.info
  }

  describe(): Pick<AppState, 'phase' | 'lockReason' | 'isGuest' | 'vault'> {
    const phase = this.#session ? 'unlocked' : this.#engine.hasKeyring() ? 'locked' : 'new'
    return {
      phase,
      lockReason: this.#lockReason,
      isGuest: this.#session?.isGuest ?? false,
      vault: this.#open?.info ?? null,
    }
  }

  /** Runs on every lock. Quitting locks. */
  onLock(hook: Hook): void {
    this.#lockHooks.push(hook)
  }

  /** Runs when the open vault is left, by switching, locking or quitting. */
  onVaultClose(hook: Hook): void {
    this.#closeHooks.push(hook)
  }

  /** Runs before the keys or the open vault go, which the page has been told of already. */
  beforeLeaving(use: LastUse): void {
    this.#lastUses.push(use)
  }

  async unlock(start: () => Promise<Session>): Promise<void> {
    const lastLock = this.#locking
    await lastLock
    const session = await start()
    const resumed = this.#session ? undefined : await this.#resume(session).catch(() => undefined)
    if (this.#session) return session.lock()
    if (this.#locking !== lastLock) {
      await session.lock()
      this.#changed()
      throw locked()
    }
    this.#session = session
    this.#open = resumed ?? null
    this.#lockReason = null
    this.wayBack.note(resumed?.info.place ?? {})
    this.#changed()
  }

  async #resume(session: Session): Promise<Open | undefined> {
    const way = await this.wayBack.take(this.#engine, session)
    return way && describe(session, await session.open(way.path), way.path, way.place)
  }

  /** The page is told at once; the promise settles when the keys and everything else are gone. */
  async lock(reason: LockReason): Promise<void> {
    const session = this.#session
    const { vault, info } = this.#open ?? {}
    if (session) this.#lockReason = reason
    this.#session = this.#open = null
    const wipe = async (unlocked: Session): Promise<void> => {
      await runAll([
        () => this.wayBack.seal(unlocked, info),
        ...this.#lockHooks,
        ...(vault ? this.#closeHooks : []),
      ])
      await runAll(this.#lastUses.map((use) => () => use(unlocked, vault)))
      await runAll([() => unlocked.lock()])
    }
    this.#locking = Promise.all([this.#locking, session && wipe(session)])
    this.#changed()
    await this.#locking
  }

  /** For a change to the keyring's file, which must not be in use. */
  async whileLocked(change: () => void): Promise<void> {
    await this.#locking
    if (this.#session) throw new KeygroveError('bad-input', 'Keygrove is unlocked. Lock it first.')
    change()
    this.#changed()
  }

  /** If it fails, the vault that was open stays open. */
  async openVault(path: string, options?: { hasMoved: boolean }): Promise<void> {
    const { session } = this
    const vault = await session.open(path, options)
    if (vault.role === 'reader') vault.beginVisit()
    const open = await describe(session, vault, path)
    if (this.#session !== session) throw locked()
    await this.#replace(open)
  }

  closeVault(): Promise<void> {
    return this.#replace(null)
  }

  async #replace(next: Open | null): Promise<void> {
    const [session, previous] = [this.#session, this.#open]
    this.#open = this.#session && next
    if (next?.info.path !== previous?.info.path) this.wayBack.forget()
    this.#changed()
    if (!session || !previous) return
    await runAll([...this.#closeHooks, ...this.#lastUses.map((use) => () => use(session, previous.vault))])
    previous.vault.close()
  }
}
