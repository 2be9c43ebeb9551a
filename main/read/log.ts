/** The activity log, as the owner reads it. */
import type { ChangeInfo, FileAction } from '../../shared/files.ts'
import type { LogRecord } from '../../shared/vault.ts'
import { idText } from '../format/ids.ts'
import type { LogEntry, OwnerState, Undoable } from '../format/owner-state.ts'

const NAMES_IN_SUMMARY = 3

export function logRecord({
  generation,
  time,
  action,
  summary,
  files = [],
  moreFiles = 0,
}: LogEntry): LogRecord {
  const names = files.slice(0, NAMES_IN_SUMMARY).map(({ path }) => path)
  const hidden = files.length + moreFiles - names.length
  return {
    generation,
    time,
    action,
    summary:
      names.length === 0
        ? summary
        : `${summary} (${names.join(', ')}${hidden > 0 ? ` and ${hidden} more` : ''})`,
    files: files.map(({ id: _id, ...file }) => ({ ...file, action: file.action as FileAction })),
    moreFiles,
  }
}

export function changeInfo({ log }: OwnerState, { commits }: Undoable): ChangeInfo {
  const { time, summary } = logRecord(log.findLast(({ id }) => id === commits.at(-1))!)
  return { id: idText(commits[0]!), time, summary }
}
