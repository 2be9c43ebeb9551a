/** Interrupting one operation at each of its calls, and checking what is left. */
import assert from 'node:assert/strict'
import { isDeepStrictEqual } from 'node:util'
import { hasCode } from '../../../shared/errors.ts'
import { caseOf } from './cases.ts'
import { type Call, Drive } from './drive.ts'
import { differences, type Image, isTemporary, readImage, restoreImage } from './image.ts'
import type { Operation } from './operations.ts'
import { type Fault, KEYRING, type Recorder } from './recorder.ts'
import { kindOf, patternOf } from './watch.ts'
import { type State, type Visit, World } from './world.ts'

const CAUSES = { ENOSPC: /\bfull\b/, EIO: /I\/O error|not accessible/ }

/**
 * What a power cut would still change, less what harms nobody: temporary files, empty folders, and the return of
 * a kept file's pack, whose key has left the keyring.
 */
function unsyncedOf(drive: Drive) {
  const written = drive.afterCrash()
  const isHarmless = (path: string) =>
    isTemporary(path) ||
    /objects\/\w\w$/.test(path) ||
    (path.startsWith('profile/kept/') && !written.has(path))
  return differences(written, drive.afterPowerCut()).filter((path) => !isHarmless(path))
}

async function explained<T>(where: string, check: () => Promise<T>) {
  try {
    return await check()
  } catch (cause) {
    throw new Error(`${where}: ${(cause as Error).message}`, { cause })
  }
}

export class Trials {
  readonly counts = { calls: 0, faults: 0, inspected: 0 }
  readonly #operation: Operation
  readonly #recorder: Recorder
  readonly #world: World
  readonly #seen = new Set<string>()
  #start!: Image
  #calls!: Call[]
  #old!: State
  #new!: State

  private constructor(operation: Operation, recorder: Recorder, folder: string) {
    this.#operation = operation
    this.#recorder = recorder
    this.#world = new World(folder)
  }

  /** Runs the operation once with no fault, to learn its calls and its result. */
  static async of(operation: Operation, recorder: Recorder, folder: string) {
    const trials = new Trials(operation, recorder, folder)
    const world = trials.#world
    for (const step of operation.prepare) await world.visit((visit) => step(visit, world))
    trials.#old = await world.visit((visit) => world.stateOf(visit))
    const { start, calls, error } = await world.visit(async (visit) => ({
      start: readImage(world.top),
      ...(await recorder.record(world.top, () => operation.run(visit, world))),
    }))
    assert.ifError(error)
    const drive = new Drive(start)
    for (const call of calls) drive.apply(call)
    assert.deepEqual(differences(drive.afterCrash(), readImage(world.top)), [], 'a call went unseen')
    trials.#new = await world.visit((visit) => world.stateOf(visit))
    ;[trials.#start, trials.#calls] = [start, calls]
    trials.counts.calls = calls.filter(recorder.reaches).length
    return trials
  }

  /**
   * Stops the world after each call. The calls are replayed, so no later one can take effect.
   * Those of the kind `without` are left out.
   */
  async cut(how: 'afterCrash' | 'afterPowerCut' | 'afterReordering', without?: string) {
    const drive = new Drive(this.#start)
    for (const [at, call] of this.#calls.entries()) {
      if (kindOf(call) !== without) drive.apply(call)
      if (this.#recorder.reaches(call)) this.counts.faults++
      else if (call.op !== 'transaction') continue
      const image = drive[how]()
      if (!this.#isNew(caseOf(image, this.#start))) continue
      restoreImage(this.#world.top, image)
      await explained(`${how} at call ${at}, ${kindOf(call)}`, () => this.#inspect())
    }
    assert.deepEqual(unsyncedOf(drive), [], 'not synced at the end')
  }

  async fail(code: Fault['code']) {
    const world = this.#world
    const due = [...this.#calls.keys()].filter((at) => this.#recorder.reaches(this.#calls[at]!))
    while (due.length > 0) {
      restoreImage(world.top, this.#start)
      await world.visit(async (visit) => {
        const start = readImage(world.top)
        // One session serves for as long as its keyring is untouched.
        for (let isUsable = true; isUsable && due.length > 0;) {
          const calls = this.#calls.slice(0, due.shift()! + 1)
          const where = `${code} at call ${calls.length - 1}, ${kindOf(calls.at(-1)!)}`
          isUsable = await explained(where, () => this.#failOnce(visit, start, { calls, code }))
        }
      })
    }
  }

  /** Returns whether the world is back at `start`. */
  async #failOnce(visit: Visit, start: Image, fault: Fault) {
    const [world, { run, single }] = [this.#world, this.#operation]
    const { calls, error, struck } = await this.#recorder.record(world.top, () => run(visit, world), fault)
    if (struck) this.counts.faults++
    // A keyring transaction may be only a note, or a step that SQLite can do without.
    if (error || (struck && !fault.calls.at(-1)!.path.startsWith('profile'))) {
      assert.ok(struck && hasCode(error, 'io'), `the error is ${error}`)
      assert.match(error.message, CAUSES[fault.code])
    }
    const drive = new Drive(start)
    for (const call of calls) drive.apply(call)
    const claim = !error ? 'done' : /is saved/.test(`${error}`) ? 'saved' : 'failed'
    const unsynced = new Set(unsyncedOf(drive).map(patternOf))
    if (!this.#isNew([claim, caseOf(drive.afterCrash(), start), ...unsynced].join('|'))) {
      if (calls.some(({ path }) => path.startsWith(KEYRING))) return false
      restoreImage(world.top, start)
      return true
    }

    await visit.engine.close()
    let isDone = false
    const next = await this.#recorder.record(world.top, async () => (isDone = await this.#inspect()))
    assert.ifError(next.error)
    if (single || claim === 'done') assert.equal(isDone, claim !== 'failed', `the user was told: ${error}`)
    for (const call of next.calls) drive.apply(call)
    assert.deepEqual(unsyncedOf(drive), [], 'not synced at the end')
    return false
  }

  /** Cancels at each report of progress in turn. Returns how many of those runs stopped early. */
  async cancel() {
    for (let stopped = 0, at = 0; ; at++) {
      const controller = new AbortController()
      let reports = 0
      const task = { signal: controller.signal, onProgress: () => reports++ === at && controller.abort() }
      let error: unknown
      const isDone = await this.after(async (world) => {
        await world.visit((visit) => this.#operation.run({ ...visit, task }, world).catch((e) => (error = e)))
        assert.deepEqual([...readImage(world.top).keys()].filter(isTemporary), [])
      })
      if (!controller.signal.aborted) return stopped
      if (!error) assert.ok(isDone)
      else assert.ok(hasCode(error, 'cancelled') && ++stopped, `the error is ${error}`)
      if (error && this.#operation.single) assert.equal(isDone, /is saved/.test(`${error}`), `${error}`)
    }
  }

  /** Checks what some other way of running the operation leaves. Returns whether the change stood. */
  async after(attempt: (world: World) => Promise<unknown>) {
    restoreImage(this.#world.top, this.#start)
    await attempt(this.#world)
    return this.#inspect()
  }

  #isNew(name: string) {
    return this.#seen.size < this.#seen.add(name).size
  }

  /** Returns whether the change stood before the next run. */
  async #inspect() {
    this.counts.inspected++
    const [world, { run, next = run }] = [this.#world, this.#operation]
    const isDone = await world.visit(async (visit) => {
      const stands = await this.#assertOldOrNew(visit)
      await (stands ? next : run)(visit, world)
      return stands
    })
    await world.visit(async (visit) => {
      assert.deepEqual(await world.stateOf(visit), this.#new)
      await world.assertTidy(visit)
    })
    return isDone
  }

  async #assertOldOrNew(visit: Visit) {
    const state = await this.#world.stateOf(visit)
    if (!isDeepStrictEqual(state, this.#new) && this.#operation.isHalfway?.(state, this.#old, this.#new))
      return false
    let isDone = true
    for (const part of Object.keys(state) as (keyof State)[]) {
      isDone &&= isDeepStrictEqual(state[part], this.#new[part])
      if (!isDone) assert.deepEqual(state[part], this.#old[part], `the ${part} is neither old nor new`)
    }
    if (visit.vault && !this.#operation.damaged) {
      const { problems } = await visit.vault.verify()
      const expected = ['unfinished-write', 'exposed', ...(isDone ? [] : ['forked', 'older'])]
      assert.deepEqual(
        problems.filter(({ kind }) => !expected.includes(kind)),
        [],
      )
    }
    return isDone
  }

  async all() {
    for (const how of ['afterCrash', 'afterPowerCut', 'afterReordering'] as const) await this.cut(how)
    for (const code of ['ENOSPC', 'EIO'] as const) await this.fail(code)
    return this.counts
  }
}
