import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../../shared/ipc/method.ts'
import { DOUBTFUL_ROWS, type DoubtfulRow, type TableReview } from '../../../../shared/user-table.ts'
import type { UserInfo } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { plural } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { Checkbox, Select } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { Lines } from '../../../ui/Lines.tsx'
import { ColumnPicker } from './ColumnPicker.tsx'
import { ImportPreview } from './ImportPreview.tsx'
import { type Mapping, ValuePicker } from './ValuePicker.tsx'

const LEAVE_OUT: Record<DoubtfulRow, string> = {
  hidden: 'Leave out hidden rows',
  disabled: 'Leave out disabled accounts and leavers',
  unlabelled: 'Leave out people with no label',
}

interface Props {
  file: Grant
  users: readonly UserInfo[]
  onClose: () => void
}

/** The file is read again whenever the window gets the focus, so it can be corrected while this is open. */
export function TableDialog({ file, users, onClose }: Props): ReactNode {
  const [layout, setLayout] = useState<Partial<Pick<TableReview, 'sheet' | 'nameColumns' | 'labelColumns'>>>(
    {},
  )
  const [mapping, setMapping] = useState<Mapping>(new Map())
  const [leaveOut, setLeaveOut] = useState<DoubtfulRow[]>([])
  const [agreed, setAgreed] = useState<TableReview>()
  const values = [...mapping].map(([value, label]) => ({ value, label }))
  const newLabels = values.filter(({ value, label }) => value === label).map(({ value }) => value)
  const choices = { ...layout, values, newLabels, leaveOut }
  const {
    data: table,
    error,
    loading,
  } = useQuery(() => api.people.readTable({ file: file.token, choices }), choices)
  const labels = useQuery(() => api.policy.get()).data?.labels.map(({ name }) => name) ?? []

  if (agreed)
    return (
      <ImportPreview
        file={file.name}
        table={agreed}
        users={users}
        onApplied={onClose}
        onClose={() => setAgreed(undefined)}
      />
    )

  const has = (kind: string): boolean => table?.problems.some((problem) => problem.kind === kind) ?? false
  const problems =
    table?.problems.filter(({ kind }) => kind !== 'unknown').map(({ message }) => message) ?? []
  const canConfirm = has('columns') && !layout.labelColumns && table!.labelColumns.length > 0
  function proceed(): false {
    setAgreed(table)
    return false
  }
  return (
    <FormDialog
      title={`Import people from ${file.name}`}
      size="large"
      submitLabel="Continue"
      canSubmit={!loading && table?.problems.length === 0}
      onSubmit={proceed}
      onClose={onClose}
    >
      {error ? <ErrorMessage error={error} /> : !table && <Loading />}
      {table && (
        <>
          {(table.sheets.length > 1 || has('sheet')) && (
            <Select
              label="Sheet"
              placeholder="Choose…"
              options={table.sheets.map((name) => ({ id: name, label: name }))}
              value={has('sheet') ? null : table.sheet!}
              onChange={(sheet) => setLayout({ sheet })}
            />
          )}
          <p className="muted">
            Check which columns give the name and the labels. A name may take several.
            {table.problems.length > 0 && (
              <strong>
                {' '}
                There {table.problems.length === 1 ? 'is' : 'are'} {plural(table.problems.length, 'thing')} to
                settle below.
              </strong>
            )}
          </p>
          <ColumnPicker
            key={JSON.stringify([table.sheet, table.headings])}
            table={table}
            onChange={(columns) => setLayout({ ...layout, ...columns })}
          />
          {table.unknown.length > 0 && (
            <ValuePicker unknown={table.unknown} labels={labels} mapping={mapping} onChange={setMapping} />
          )}
          {problems.length > 0 && (
            <Banner
              tone="warning"
              title="To settle first"
              action={
                canConfirm && (
                  <Button onPress={() => setLayout({ ...layout, labelColumns: table.labelColumns })}>
                    These columns are right
                  </Button>
                )
              }
            >
              <Lines label="Problems" lines={problems} />
            </Banner>
          )}
          {DOUBTFUL_ROWS.filter((kind) => has(kind) || leaveOut.includes(kind)).map((kind) => (
            <Checkbox
              key={kind}
              isSelected={leaveOut.includes(kind)}
              onChange={(isOn) =>
                setLeaveOut(isOn ? [...leaveOut, kind] : leaveOut.filter((other) => other !== kind))
              }
            >
              {LEAVE_OUT[kind]}
            </Checkbox>
          ))}
        </>
      )}
    </FormDialog>
  )
}
