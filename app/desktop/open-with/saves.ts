/** Edit in place: watches the decrypted copies, and puts each saved edit into its vault as soon as it can. */
import { setTimeout } from 'node:timers/promises'
import type { Session, Vault } from '../../../main/engine/api.ts'
import { hasCode } from '../../../shared/errors.ts'
import type { AppEvent } from '../../../shared/ipc/bridge.ts'
import { leftBehindText } from '../../../shared/wording.ts'
import type { State } from '../state.ts'
import { Turns } from '../turns.ts'
import type { OpenedFiles } from './opened-files.ts'

/** Looking beats watching: it survives any way of saving, and any kind of drive. */
const LOOK_EVERY_MS = 400
const RETRY_EVERY_MS = 3000
/** A vault that does not answer must not keep the keys in memory. What is sealed goes in at its next opening. */
const LAST_STORE_MS = 8000

const NOT_KEPT = 'A file that another app saved could not be sealed, and stays where it is.'

const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : 'The cause is unknown.'

export class Saves {
  /** Why an edit is not in its vault yet, by the kept file's id. */
  readonly problems = new Map<string, string>()
  readonly #opened: OpenedFiles
  readonly #changes: Turns
  readonly #looks = new Turns()
  readonly #send: (event: AppEvent) => void
  #dueAt = 0
  #isStoring = false
  #warned = ''
  /** The folders that the last wipe could not empty. */
  left: string[] = []

  /** `changes` is the queue of all changes to the vault. */
  constructor(opened: OpenedFiles, changes: Turns, send: (event: AppEvent) => void) {
    this.#opened = opened
    this.#changes = changes
    this.#send = send
  }

  watch(state: State): void {
    let [lastSession, lastOpen]: (object | undefined)[] = []
    const look = async (): Promise<void> => {
      if (!state.unlocked) return
      const { session, openId } = state
      const isNew = session !== lastSession
      if (isNew) await this.#resume(session)
      if ((await this.#collect(session)) || isNew || openId !== lastOpen) this.#dueAt = 0
      ;[lastSession, lastOpen] = [session, openId]
      if (Date.now() < this.#dueAt || this.#isStoring || state.openId !== openId) return
      this.#dueAt = Infinity
      this.#isStoring = true
      // It may wait behind a long change, and saves must be sealed meanwhile.
      void this.#store(session, openId && state.vault)
        .catch(() => undefined)
        .finally(() => (this.#isStoring = false))
    }
    void (async () => {
      for (;;) {
        await setTimeout(LOOK_EVERY_MS, undefined, { ref: false })
        await look().catch(
          (error: unknown) =>
            hasCode(error, 'locked', 'cancelled') || this.#warn(`${NOT_KEPT} ${messageOf(error)}`),
        )
      }
    })()
  }

  /** For work on kept files, which a look must not replace meanwhile. */
  undisturbed<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#looks.take(undefined, work)
  }

  #collect(session: Session, last = false): Promise<boolean> {
    return this.undisturbed(() => this.#opened.collect(session.keeper, last))
  }

  /** Stores the edits that wait for this vault. */
  async #store({ keeper }: Session, vault: Vault | undefined): Promise<void> {
    const waiting = keeper.list()
    const edits = waiting.filter(
      ({ kind, vaultId }) => kind === 'edit' && vault?.role === 'owner' && vaultId === vault.vaultId,
    )
    const isNews = waiting.length > edits.length || edits.some(({ id }) => !this.problems.has(id))
    let isStored = false
    for (const { id } of edits) {
      try {
        const change = await this.#changes.take(undefined, () => this.undisturbed(() => vault!.storeKept(id)))
        this.problems.delete(id)
        this.#send({ type: 'saved', change })
        isStored = true
      } catch (error) {
        this.problems.set(id, messageOf(error))
        if (!hasCode(error, 'label-needed')) this.#dueAt = Math.min(this.#dueAt, Date.now() + RETRY_EVERY_MS)
      }
    }
    if (isNews || isStored) this.#send({ type: 'changed' })
  }

  async wipe(): Promise<void> {
    this.left = await this.undisturbed(() => this.#opened.wipe())
  }

  /** Seals what was saved, wipes the copies, and stores what it can. */
  async finish(session: Session, vault: Vault | undefined): Promise<void> {
    await this.#collect(session, true).catch((error: unknown) =>
      this.#warn(`${NOT_KEPT} ${messageOf(error)}`),
    )
    await this.wipe()
    this.#warnOfLeft()
    await Promise.race([this.#store(session, vault), setTimeout(LAST_STORE_MS, undefined, { ref: false })])
    this.problems.clear()
  }

  /** Takes up what a crash left, and what was saved while locked. */
  async #resume(session: Session): Promise<void> {
    this.#warned = ''
    this.left = []
    await this.#collect(session, true)
    this.#opened.forgetGone(session.keeper)
  }

  #warnOfLeft(): void {
    if (this.left.length === 0) return
    this.#warn(leftBehindText(this.left))
  }

  #warn(message: string): void {
    if (message !== this.#warned) this.#send({ type: 'warning', message })
    this.#warned = message
  }
}
