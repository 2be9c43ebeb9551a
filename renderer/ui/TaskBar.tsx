import type { ReactNode } from 'react'
import { ProgressBar } from 'react-aria-components'
import type { Progress } from '../../shared/vault.ts'
import { formatBytes, formatDuration, plural } from '../lib/format.ts'
import { paceOf } from '../lib/pace.ts'
import { useStore } from '../lib/store.ts'
import { cancelTask, type RunningTask, tasks } from '../lib/tasks.ts'
import { Button } from './Button.tsx'

const PHASES: Record<Progress['phase'], string> = {
  wait: 'Waiting for its turn',
  scan: 'Looking through files',
  compare: 'Comparing',
  encrypt: 'Encrypting',
  extract: 'Decrypting',
  reencrypt: 'Re-encrypting',
  copy: 'Copying',
  verify: 'Checking',
  search: 'Reading',
  bundle: 'Sealing bundles',
  commit: 'Saving',
}

function describe({ progress, samples, cancelling }: RunningTask): string {
  if (cancelling) return 'Stopping…'
  if (!progress) return 'Starting…'
  const { phase, unit, done, total } = progress
  const amount = (value: number): string =>
    unit === 'bytes' ? formatBytes(value) : plural(Math.round(value), 'item')
  const pace = paceOf(samples, total)
  return [
    PHASES[phase],
    total > 0
      ? `${unit === 'bytes' ? amount(done) : done.toLocaleString()} of ${amount(total)}`
      : done > 0 && amount(done),
    pace && pace.perSecond >= 1 && `${amount(pace.perSecond)}/s`,
    pace?.secondsLeft && `${formatDuration(pace.secondsLeft)} left`,
  ]
    .filter(Boolean)
    .join(' · ')
}

function TaskRow({ task }: { task: RunningTask }): ReactNode {
  const { done = 0, total = 0 } = task.progress ?? {}
  return (
    <div className="task">
      <ProgressBar
        className="grow"
        aria-label={task.title}
        value={done}
        maxValue={total || 1}
        isIndeterminate={total === 0}
      >
        {({ percentage }) => (
          <>
            <div className="task-text">
              <strong className="truncate">{task.title}</strong>
              <span className="hint">{describe(task)}</span>
            </div>
            <div className="track" data-unknown={total === 0 || undefined}>
              <div style={{ width: `${percentage ?? 30}%` }} />
            </div>
          </>
        )}
      </ProgressBar>
      <Button size="small" isDisabled={task.cancelling} onPress={() => cancelTask(task.id)}>
        Cancel
      </Button>
    </div>
  )
}

export function TaskBar(): ReactNode {
  const running = useStore(tasks)
  if (running.length === 0) return null
  return (
    <section className="tasks" aria-label="Work in progress">
      {running.map((task) => (
        <TaskRow key={task.id} task={task} />
      ))}
    </section>
  )
}
