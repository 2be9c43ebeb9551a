import { useSyncExternalStore } from 'react'
import type { Progress } from '../../shared/vault.ts'
import { type Api, api, createApi, onEvent } from './api.ts'
import { createSessionStore } from './app-state.ts'
import { addSample, type Sample } from './pace.ts'

export interface RunningTask {
  id: string
  title: string
  progress?: Progress
  samples: Sample[]
  cancelling?: boolean
}

export const tasks = createSessionStore<RunningTask[]>([])

export function useBusy(): boolean {
  return useSyncExternalStore(tasks.subscribe, () => tasks.get().length > 0)
}

function update(id: string, change: (task: RunningTask) => Partial<RunningTask>): void {
  tasks.set(tasks.get().map((task) => (task.id === id ? { ...task, ...change(task) } : task)))
}

onEvent('progress', ({ taskId, progress }) =>
  update(taskId, (task) => ({
    progress,
    samples: addSample(task.progress?.phase === progress.phase ? task.samples : [], {
      at: performance.now(),
      done: progress.done,
    }),
  })),
)

/** Shows `work` in the task bar. Calls through the `api` that it is given get progress and Cancel. */
export async function runTask<Result>(
  title: string,
  work: (api: Api, taskId: string) => Promise<Result>,
): Promise<Result> {
  const id = crypto.randomUUID()
  tasks.set([...tasks.get(), { id, title, samples: [] }])
  try {
    return await work(createApi(id), id)
  } finally {
    tasks.set(tasks.get().filter((task) => task.id !== id))
  }
}

export function cancelTask(id: string): Promise<void> {
  update(id, () => ({ cancelling: true }))
  return api.app.cancel({ taskId: id })
}
