import { useState } from 'react'

export interface Action {
  /** Never rejects: a failure goes to `error`. */
  run(work: () => unknown): Promise<void>
  pending: boolean
  error: unknown
}

/** For a form that shows its own failure. Elsewhere, let the promise reject and a toast shows it. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ pending: false, error: undefined })
  return {
    ...state,
    async run(work) {
      if (state.pending) return
      setState({ pending: true, error: undefined })
      try {
        await work()
        setState({ pending: false, error: undefined })
      } catch (error) {
        setState({ pending: false, error })
      }
    },
  }
}
