import type { ReactNode } from 'react'
import type { AccessReport } from '../../../../shared/vault.ts'
import { formatList } from '../../../lib/format.ts'
import { LabelChip } from '../../../ui/Chip.tsx'
import { Picker } from '../Picker.tsx'

export type Labels = AccessReport['labels']

export function readersOf(labels: Labels, label: string, most: number): string {
  const readers = labels.find(({ name }) => name === label)?.readers ?? []
  return readers.length > 0 ? formatList(['You', ...readers], most) : 'Only you, so far'
}

interface Props {
  label: string
  labels: Labels
  value: string | null
  onChange: (label: string) => void
  hideLabel?: boolean
  autoFocus?: boolean
  isDisabled?: boolean
}

export function LabelPicker({ labels, ...props }: Props): ReactNode {
  return (
    <Picker {...props} names={labels.map(({ name }) => name)} show={(name) => <LabelChip name={name} />}>
      {props.value === null ? (
        <span className="muted">Choose a label</span>
      ) : (
        <LabelChip name={props.value} />
      )}
    </Picker>
  )
}
