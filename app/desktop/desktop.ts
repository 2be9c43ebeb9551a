import { join } from 'node:path'
import { app, type BrowserWindow, nativeTheme } from 'electron'
import type { Engine } from '../../main/engine/api.ts'
import { type AppState, type Settings, settingsSchema } from '../../shared/ipc/app.ts'
import { type AppEvent, CHANNELS } from '../../shared/ipc/bridge.ts'
import { Tasks } from '../../shared/ipc/tasks.ts'
import { Arrivals, isReply } from './arrivals.ts'
import { forgetCopiedSecret } from './clipboard.ts'
import { Grants } from './grants.ts'
import { OpenedFiles } from './open-with/opened-files.ts'
import { Saves } from './open-with/saves.ts'
import { Previews } from './preview/previews.ts'
import { State } from './state.ts'
import { Stored } from './stored.ts'
import { Turns } from './turns.ts'
import { UnsavedPhrases } from './unsaved-phrases.ts'

const DEFAULTS: Settings = { theme: 'system', idleMinutes: 15, warnBeforeOpenWith: true }

/** The parts of the running app, wired together. */
export class Desktop {
  readonly profile: string
  readonly engine: Engine
  readonly window: BrowserWindow
  readonly state: State
  readonly grants = new Grants()
  readonly arrivals = new Arrivals(this.grants, () => this.publish())
  readonly previews = new Previews()
  readonly turns = new Turns()
  readonly opened = new OpenedFiles(app.getPath('temp'), app.getPath('userData'))
  readonly saves: Saves
  /** The bundle that a guest came with, whose words a lock makes them type again. */
  guestBundle: string | undefined
  readonly tasks = new Tasks((taskId, progress) => this.send({ type: 'progress', taskId, progress }))
  readonly unsavedPhrases = new UnsavedPhrases(join(app.getPath('userData'), 'unsaved-phrases.json'))
  readonly #settings = new Stored(join(app.getPath('userData'), 'settings.json'), settingsSchema, DEFAULTS)
  readonly #watchers: ((state: AppState) => void)[] = [(state) => this.send({ type: 'state', state })]

  constructor(profile: string, engine: Engine, createWindow: () => BrowserWindow) {
    nativeTheme.themeSource = this.settings.theme
    this.profile = profile
    this.engine = engine
    this.window = createWindow()
    this.state = new State(engine, () => this.publish())
    this.state.onLock(() => this.tasks.cancelAll())
    this.state.onLock(() => this.grants.revokeAllBut(this.arrivals.pending))
    this.state.onLock(() => this.arrivals.add(this.guestBundle ? [this.guestBundle] : []))
    this.state.onLock(() => void (this.guestBundle = undefined))
    this.state.onLock(forgetCopiedSecret)
    this.state.onVaultClose(() => this.previews.clear())
    this.saves = new Saves(this.opened, this.turns, (event) => this.send(event))
    this.state.beforeLeaving((session, vault) =>
      this.saves.finish(session, vault).finally(() => this.publish()),
    )
  }

  get settings(): Settings {
    return this.#settings.value
  }

  updateSettings(changes: Partial<Settings>): void {
    this.#settings.update(changes)
    nativeTheme.themeSource = this.settings.theme
    this.publish()
  }

  describe(): AppState {
    return {
      ...this.state.describe(),
      pendingBundles: this.arrivals.pending.filter(({ name }) => !isReply(name)),
      pendingReplies: this.arrivals.pending.filter(({ name }) => isReply(name)),
      leftBehind: this.saves.left,
      settings: this.settings,
      version: app.getVersion(),
      platform: process.platform,
    }
  }

  /** Calls `watcher` now and after every change. */
  watch(watcher: (state: AppState) => void): void {
    this.#watchers.push(watcher)
    watcher(this.describe())
  }

  send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event)
  }

  publish(): void {
    const state = this.describe()
    for (const watcher of this.#watchers) watcher(state)
  }
}
