import { Eraser, Eye, RotateCcw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../shared/errors.ts'
import type { VersionInfo } from '../../../shared/files.ts'
import { folderOf, nameOf } from '../../../shared/paths.ts'
import { formatBytes, formatDate, formatList, plural } from '../../lib/format.ts'
import { rowsOf } from '../../lib/rows.ts'
import { runTask } from '../../lib/tasks.ts'
import { Button } from '../../ui/Button.tsx'
import { LabelChip } from '../../ui/Chip.tsx'
import { Dialog, FormDialog } from '../../ui/Dialog.tsx'
import { type Column, VirtualTable } from '../../ui/VirtualTable.tsx'
import { FileIcon } from '../files/FileIcon.tsx'
import { ChooseLabelDialog } from '../files/dialogs/ChooseLabelDialog.tsx'
import { PreviewBody } from '../files/preview/PreviewBody.tsx'
import { reportErased } from './erased.ts'
import { reportChange } from './undo.ts'

const idOf = ({ id }: VersionInfo): string => id

const columnsOf = (ended: string): Column<VersionInfo>[] => [
  {
    id: 'name',
    title: 'Name',
    width: 'minmax(0, 3fr)',
    cell: ({ path }) => (
      <>
        <FileIcon kind="file" name={nameOf(path)} />
        <span className="file-name" title={path}>
          <span className="truncate">{nameOf(path)}</span>
          <span className="truncate hint">{folderOf(path)}</span>
        </span>
      </>
    ),
  },
  {
    id: 'label',
    title: 'Label',
    width: 'var(--label-column)',
    cell: ({ label }) => (label === null ? 'Deleted label' : <LabelChip name={label} />),
  },
  { id: 'size', title: 'Size', width: '72px', align: 'end', cell: ({ size }) => formatBytes(size) },
  {
    id: 'ended',
    title: ended,
    width: '164px',
    align: 'end',
    cell: ({ endedAt }) => formatDate(endedAt),
  },
]

const named = (versions: readonly VersionInfo[]): string =>
  versions.length === 1 ? `“${nameOf(versions[0]!.path)}”` : plural(versions.length, 'file')

interface Props {
  versions: readonly VersionInfo[]
  /** The heading of the column of dates. */
  ended: 'Deleted' | 'Replaced'
  empty: ReactNode
  onRestored?: () => void
}

/** A list of versions, each of which can be looked at, restored or erased. */
export function Versions({ versions, ended, empty, onRestored }: Props): ReactNode {
  const [picked, setPicked] = useState<readonly VersionInfo[]>([])
  const [asking, setAsking] = useState<{
    kind: 'preview' | 'erase' | 'label'
    about: readonly VersionInfo[]
  }>()
  const present = new Set(versions.map(idOf))
  const selected = picked.filter(({ id }) => present.has(id))
  const close = (): void => setAsking(undefined)

  async function restore(about: readonly VersionInfo[], label?: string): Promise<void> {
    try {
      const result = await runTask(`Restoring ${named(about)}`, (api) =>
        api.history.restore({ ids: about.map(idOf), label }),
      )
      const [only, other] = result.changes
      reportChange(other ? `${named(about)} restored` : `“${only!.path}” restored as ${only!.label}`, result)
      close()
      onRestored?.()
    } catch (error) {
      if (!hasCode(error, 'label-needed')) throw error
      setAsking({ kind: 'label', about })
    }
  }
  async function erase(about: readonly VersionInfo[]): Promise<void> {
    const { erased, copies } = await runTask('Erasing', (api) => api.history.erase({ ids: about.map(idOf) }))
    reportErased(`${plural(erased, 'version')} erased`, copies)
  }

  const [first] = asking?.about ?? []
  return (
    <>
      <div className="row">
        <Button icon={RotateCcw} isDisabled={selected.length === 0} onPress={() => restore(selected)}>
          Restore
        </Button>
        <Button
          icon={Eye}
          isDisabled={selected.length !== 1}
          onPress={() => setAsking({ kind: 'preview', about: selected })}
        >
          Preview
        </Button>
        <Button
          icon={Eraser}
          isDisabled={selected.length === 0}
          onPress={() => setAsking({ kind: 'erase', about: selected })}
        >
          Erase…
        </Button>
      </div>
      <div className="file-table fill">
        <VirtualTable
          label={ended === 'Deleted' ? 'Deleted files' : 'Earlier versions'}
          columns={columnsOf(ended)}
          rows={rowsOf(versions)}
          rowKey={idOf}
          selection={{ selected, onChange: setPicked }}
          onOpen={(version) => setAsking({ kind: 'preview', about: [version] })}
        />
        {versions.length === 0 && empty}
      </div>
      {asking?.kind === 'preview' && first && (
        <Dialog
          title={nameOf(first.path)}
          size="full"
          onClose={close}
          footer={
            <>
              <span className="hint grow truncate">
                {ended} {formatDate(first.endedAt)} · {formatBytes(first.size)}
              </span>
              <Button variant="primary" icon={RotateCcw} onPress={() => restore([first])}>
                Restore
              </Button>
            </>
          }
        >
          <PreviewBody name={nameOf(first.path)} file={{ version: first.id }} />
        </Dialog>
      )}
      {asking?.kind === 'erase' && (
        <FormDialog
          title={`Erase ${named(asking.about)} from the history?`}
          submitLabel="Erase"
          danger
          onSubmit={() => erase(asking.about)}
          onClose={close}
        >
          {asking.about.length > 1 && <p>{formatList(asking.about.map(({ path }) => nameOf(path)))}</p>}
          <p className="muted">
            {first?.deleted && 'A deleted file goes with its earlier versions. '}
            This cannot be undone, and nor can any change before it.
          </p>
        </FormDialog>
      )}
      {asking?.kind === 'label' && (
        <ChooseLabelDialog
          title={`Restore ${named(asking.about)}`}
          submitLabel="Restore"
          onSubmit={(label) => restore(asking.about, label)}
          onClose={close}
        >
          The labels have changed since, so choose who reads what comes back.
        </ChooseLabelDialog>
      )}
    </>
  )
}
