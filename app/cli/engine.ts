import { existsSync, readFileSync } from 'node:fs'
import type { Engine } from '../../main/engine/api.ts'
import { createEngine } from '../../main/engine/engine.ts'

/** The build puts the worker one folder above this code. Run from source, the engine finds its own. */
const BUILT_WORKER = new URL(/* @vite-ignore */ '../worker.cjs', import.meta.url)
const BUILT_PARSER = new URL(/* @vite-ignore */ '../parser.cjs', import.meta.url)
const BUILT_PAGE = new URL(/* @vite-ignore */ '../page.html', import.meta.url)

export async function withProfile<T>(profile: string, work: (engine: Engine) => Promise<T>): Promise<T> {
  const built = existsSync(BUILT_WORKER) && {
    workerFile: BUILT_WORKER,
    parserFile: BUILT_PARSER,
    page: () => readFileSync(BUILT_PAGE),
  }
  const engine = createEngine({ profile, mayBlock: true, ...built })
  try {
    return await work(engine)
  } finally {
    await engine.close()
  }
}
