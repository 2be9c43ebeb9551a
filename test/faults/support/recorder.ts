/** Running an action while its calls are recorded and one of them fails. */
import { existsSync, readFileSync } from 'node:fs'
import type { Call } from './drive.ts'
import { kindOf, systemError, watchFs } from './watch.ts'

export interface Fault {
  /** The calls of a run with no fault, up to and including the one to fail. */
  calls: Call[]
  /** A full disk fails one call. A drive that is pulled out fails every later one too. */
  code: 'ENOSPC' | 'EIO'
}

export interface Recording {
  /** Those that took effect. */
  calls: Call[]
  /** False if this run made fewer calls, as it does when two random names fall into one folder. */
  struck: boolean
  error?: unknown
}

export interface Recorder {
  /** Whether it can fail this call. */
  reaches(call: Call): boolean
  record(top: string, action: () => Promise<unknown>, fault?: Fault): Promise<Recording>
}

export const KEYRING = 'profile/keyring.sqlite'

/** `drain` returns what has happened to the keyring since it was last asked. */
export async function recordFs(
  top: string,
  action: () => Promise<unknown>,
  drain: () => Call[],
  fault?: Fault,
): Promise<Recording> {
  const recording: Recording = { calls: [], struck: false }
  const kind = fault && kindOf(fault.calls.at(-1)!)
  let countdown = fault?.calls.filter((call) => kindOf(call) === kind).length ?? 0
  const stop = watchFs(top, {
    before(call) {
      // A transaction needs the calling thread, so none falls between a file's creation and its writes.
      if (call.op !== 'write') recording.calls.push(...drain())
      const isDue = kindOf(call) === kind && --countdown === 0
      recording.struck ||= isDue
      if (isDue || (recording.struck && fault!.code === 'EIO')) throw systemError(fault!.code)
    },
    after: (call) => recording.calls.push(call),
  })
  await action().catch((error) => (recording.error = error))
  stop()
  recording.calls.push(...drain())
  return recording
}

/** Fails the calls that go through `fs`. The keyring is on another drive, which keeps working. */
export const fsRecorder: Recorder = {
  reaches: (call) => call.op !== 'transaction',
  record(top, action, fault) {
    const read = () => (existsSync(`${top}/${KEYRING}`) ? readFileSync(`${top}/${KEYRING}`) : Buffer.alloc(0))
    let last = read()
    function drain(): Call[] {
      const before = last
      last = read()
      return last.equals(before) ? [] : [{ op: 'transaction', path: KEYRING, bytes: last }]
    }
    return recordFs(top, action, drain, fault)
  },
}
