import type { ReactNode } from 'react'
import type { UnknownValue } from '../../../../shared/user-table.ts'
import { plural } from '../../../lib/format.ts'
import { Button } from '../../../ui/Button.tsx'
import { Select } from '../../../ui/Choice.tsx'

/** By value: the label that it stands for, itself for a new label, or `null` to leave it out. */
export type Mapping = ReadonlyMap<string, string | null>

interface Props {
  unknown: UnknownValue[]
  labels: string[]
  mapping: Mapping
  onChange: (mapping: Mapping) => void
}

const idOf = (label: string | null): string => (label === null ? 'none' : `=${label}`)

export function ValuePicker({ unknown, labels, mapping, onChange }: Props): ReactNode {
  const open = unknown.filter(({ value }) => !mapping.has(value))
  const set = (values: string[], label: string | null): void =>
    onChange(new Map([...mapping, ...values.map((value) => [value, label] as const)]))
  return (
    <section className="stack" aria-label="Values that are no label">
      <div className="row">
        <strong className="grow">These are not labels of this vault. What should each give?</strong>
        {open.length > 1 && (
          <Button
            size="small"
            onPress={() =>
              set(
                open.map(({ value }) => value),
                null,
              )
            }
          >
            Leave out the rest
          </Button>
        )}
      </div>
      <div className="value-list">
        {unknown.map(({ value, rows, nearest }) => (
          <div key={value} className="row">
            <span className="grow truncate">
              {value}{' '}
              <span className="muted">
                {plural(rows, 'row')}
                {nearest !== undefined && `, close to ${nearest}`}
              </span>
            </span>
            <Select
              hideLabel
              label={`Label for ${value}`}
              placeholder="Choose…"
              options={[
                { id: idOf(null), label: 'Leave out' },
                {
                  id: idOf(value),
                  label: 'New label',
                  description: 'It reads no other label until you place it in Policy.',
                },
                ...labels.map((label) => ({ id: idOf(label), label })),
              ]}
              value={mapping.has(value) ? idOf(mapping.get(value)!) : null}
              onChange={(id) => set([value], id === idOf(null) ? null : id.slice(1))}
            />
          </div>
        ))}
      </div>
    </section>
  )
}
