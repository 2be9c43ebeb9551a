import { existsSync } from 'node:fs'
import type { Engine } from '../../main/engine/api.ts'
import { createEngine } from '../../main/engine/engine.ts'

/** The build puts the worker one folder above this code. Run from source, the engine finds its own. */
const BUILT_WORKER = new URL(/* @vite-ignore */ '../worker.cjs', import.meta.url)

export async function withProfile<T>(profile: string, work: (engine: Engine) => Promise<T>): Promise<T> {
  const engine = createEngine({ profile, workerFile: existsSync(BUILT_WORKER) ? BUILT_WORKER : undefined })
  try {
    return await work(engine)
  } finally {
    await engine.close()
  }
}
