/**
 * Runs with shim.c preloaded: `shim-child.ts FOLDER OPERATION [SYNC]`. Fails each of the keyring's calls,
 * and prints the counts. Given a kind of sync, it only cuts the power, with that sync left out.
 */
import { readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import type { Call } from './drive.ts'
import { type OperationName, OPERATIONS } from './operations.ts'
import { type Recorder, recordFs } from './recorder.ts'
import { Trials } from './trials.ts'

const [folder, name, without] = process.argv.slice(2) as [string, OperationName, string?]
const trace = join(folder, 'trace')
const fromShim = new WeakSet<Call>()

function drain(top: string) {
  const calls: Call[] = []
  for (let rest = readFileSync(trace); rest.length > 0;) {
    const start = rest.indexOf('\n') + 1
    const [op, path, position, count] = rest.toString('utf8', 0, start).split('\t')
    const end = start + Number(count)
    calls.push({
      op,
      path: relative(top, path!),
      position: Number(position),
      bytes: rest.subarray(start, end),
    } as Call)
    fromShim.add(calls.at(-1)!)
    rest = rest.subarray(end)
  }
  if (calls.length > 0) writeFileSync(trace, '')
  return calls
}

const recorder: Recorder = {
  reaches: (call) => fromShim.has(call),
  async record(top, action, fault) {
    writeFileSync(trace, '')
    Object.assign(process.env, { SHIM_TRACE: trace, SHIM_FOLDER: join(top, 'profile') })
    const left = fault && fault.calls.filter(recorder.reaches).length - 1
    if (fault) Object.assign(process.env, { SHIM_CODE: fault.code, SHIM_LEFT: left })
    const recording = await recordFs(top, action, () => drain(top))
    const struck = Number(process.env.SHIM_LEFT) < 0
    delete process.env.SHIM_LEFT
    delete process.env.SHIM_FOLDER
    return { ...recording, struck }
  },
}

const trials = await Trials.of(OPERATIONS[name], recorder, folder)
if (without) await trials.cut('afterReordering', without)
else console.log(JSON.stringify(await trials.all()))
