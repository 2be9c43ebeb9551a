import type { Progress } from '../vault.ts'

interface Task {
  signal: AbortSignal
  onProgress: (progress: Progress) => void
}

const PROGRESS_EVERY_MS = 100

/** The calls in progress, each of which can be cancelled. */
export class Tasks {
  readonly #running = new Map<AbortController, string | undefined>()
  readonly #report: (taskId: string, progress: Progress) => void

  constructor(report: (taskId: string, progress: Progress) => void) {
    this.#report = report
  }

  /** Whether the user is waiting for long work. */
  get busy(): boolean {
    return [...this.#running.values()].some((id) => id !== undefined)
  }

  async run<Result>(taskId: string | undefined, work: (task: Task) => Result): Promise<Awaited<Result>> {
    const controller = new AbortController()
    let last = { phase: '', at: 0 }
    const onProgress = (progress: Progress): void => {
      const at = performance.now()
      const routine =
        progress.phase === last.phase && (progress.total === 0 || progress.done < progress.total)
      if (!taskId || (routine && at - last.at < PROGRESS_EVERY_MS)) return
      last = { phase: progress.phase, at }
      this.#report(taskId, progress)
    }
    this.#running.set(controller, taskId)
    try {
      return await work({ signal: controller.signal, onProgress })
    } finally {
      this.#running.delete(controller)
    }
  }

  cancel(taskId: string): void {
    for (const [controller, id] of this.#running) if (id === taskId) controller.abort()
  }

  cancelAll(): void {
    for (const controller of this.#running.keys()) controller.abort()
  }
}
