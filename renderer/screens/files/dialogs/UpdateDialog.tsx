import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../../shared/errors.ts'
import type { FileChange, Source } from '../../../../shared/files.ts'
import { nameOf } from '../../../../shared/paths.ts'
import { api } from '../../../lib/api.ts'
import { plural } from '../../../lib/format.ts'
import { toast } from '../../../lib/messages.ts'
import { useTrial } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Disclosure } from '../../../ui/Disclosure.tsx'
import { useKeepDays } from '../../history/keep-days.ts'
import { ChooseLabelDialog } from './ChooseLabelDialog.tsx'
import { DueChanges, NewReaders } from './DueChanges.tsx'
import { reportAdded } from './report-added.ts'

const MOST_LISTED = 200

interface Props {
  /** With none, every source is updated. */
  path: string | undefined
  sources: Source[]
  onChange: () => void
  onClose: () => void
  /** The list has gone out of date, and is to be shown again. */
  onStale: () => void
}

export function UpdateDialog({ path, sources, onChange, onClose, onStale }: Props): ReactNode {
  const [prune, setPrune] = useState(false)
  const [releasing, setReleasing] = useState<FileChange>()
  const [round, setRound] = useState(0)
  const keepDays = useKeepDays()
  const { data, error, loading } = useTrial(
    (api) => api.files.tryUpdate({ path, prune }),
    [path, prune, round],
  )
  const changes = data?.changes ?? []
  const gone = changes.filter(({ action }) => action === 'gone' || action === 'removed').length
  const held = new Set(changes.filter(({ action }) => action === 'held').map((change) => change.path))
  const problems = data?.skipped.filter((item) => !held.has(item.path)) ?? []

  function update(): void {
    onChange()
    runTask('Updating', (api) => api.files.update({ path, prune, expect: data!.digest! })).then(
      (result) =>
        reportAdded(result, { warnings: true, skipped: data!.skipped.filter((item) => held.has(item.path)) }),
      (failure: unknown) => {
        if (!hasCode(failure, 'changed')) throw failure
        toast(failure.message, { tone: 'info' })
        onStale()
      },
    )
  }
  async function thenListAgain(work: Promise<unknown>): Promise<void> {
    await work
    setRound(round + 1)
  }
  const release = (change: FileChange, label: string): Promise<void> =>
    thenListAgain(
      runTask(`Adding “${nameOf(change.path)}”`, (api) =>
        api.files.release({ path: change.path, label }),
      ).then(reportAdded),
    )

  return (
    <FormDialog
      title={path === undefined ? 'Update from your folders' : `Update “${nameOf(path)}”`}
      size="large"
      submitLabel="Update"
      danger={prune && gone > 0}
      canSubmit={!loading && data !== undefined}
      onSubmit={update}
      onClose={onClose}
    >
      <p className="muted" role="status">
        {loading
          ? 'Looking for changes…'
          : data &&
            (changes.length === 0
              ? `Nothing has changed in ${plural(data.unchanged, 'file')}.`
              : `This is what will happen. ${plural(data.unchanged, 'other file is', 'other files are')} up to date.`)}
      </p>
      <ErrorMessage error={error} />
      {data && changes.length > 0 && <DueChanges changes={changes} onRelease={setReleasing} />}
      <NewReaders changes={changes} />
      {gone > 0 && (
        <Checkbox isSelected={prune} onChange={setPrune}>
          Delete{' '}
          {gone === 1
            ? 'the file that is gone from its source'
            : `the ${plural(gone, 'file')} that are gone from their source`}
          {keepDays === 0 && ', for good'}
        </Checkbox>
      )}
      {problems.length > 0 && (
        <Banner tone="warning" title={`${plural(problems.length, 'item')} will be left out.`}>
          {problems.slice(0, 3).map((item) => (
            <p key={item.path}>
              {item.path}: {item.reason}
            </p>
          ))}
        </Banner>
      )}
      <Disclosure title={`${plural(sources.length, 'source')} on this computer`}>
        <ul className="item-list" aria-label="Sources">
          {sources.slice(0, MOST_LISTED).map((source) => (
            <li key={source.path} className="row">
              <span className="file-name grow" title={source.source}>
                <span className="truncate">{source.path}</span>
                <span className="truncate hint">{source.source}</span>
              </span>
              <Button
                size="small"
                onPress={() => thenListAgain(api.files.forgetSource({ path: source.path }))}
              >
                Stop updating
              </Button>
            </li>
          ))}
        </ul>
      </Disclosure>
      {releasing && (
        <ChooseLabelDialog
          title={`Add “${nameOf(releasing.path)}”`}
          submitLabel="Encrypt and add"
          onSubmit={(label) => release(releasing, label)}
          onClose={() => setReleasing(undefined)}
        >
          {releasing.reason?.replace(/^it/, 'It').replace(/; [^;]*$/, '')}.
        </ChooseLabelDialog>
      )}
    </FormDialog>
  )
}
