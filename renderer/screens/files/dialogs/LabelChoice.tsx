import { Users } from 'lucide-react'
import type { ReactNode } from 'react'
import { api } from '../../../lib/api.ts'
import { formatList } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { LabelPicker, readersOf } from './LabelPicker.tsx'

const MOST_NAMED = 12

interface Props {
  value: string | null
  onChange: (label: string) => void
  /** The labels that the files have now. */
  replacing?: readonly string[]
  isFixed?: boolean
  autoFocus?: boolean
}

/** Chooses a label, and shows who reads it. */
export function LabelChoice({
  value,
  onChange,
  replacing = [],
  isFixed,
  autoFocus = true,
}: Props): ReactNode {
  const { data: report, error } = useQuery(() => api.people.accessReport())
  if (error) return <ErrorMessage error={error} />
  const labels = report?.labels ?? []
  if (report && labels.length === 0) {
    return <Banner tone="warning">This vault has no labels yet. Add one under Policy first.</Banner>
  }
  const readers = labels.find(({ name }) => name === value)?.readers
  const keeping = new Set(readers)
  const before = new Set(labels.flatMap((label) => (replacing.includes(label.name) ? label.readers : [])))
  const losing = readers ? [...before].filter((user) => !keeping.has(user)) : []
  return (
    <>
      <LabelPicker
        label="Label"
        autoFocus={autoFocus}
        labels={labels}
        value={value}
        onChange={onChange}
        isDisabled={isFixed}
      />
      <div className="readers" role="status" aria-label="Who can read">
        <Users aria-hidden />
        <div className="grow">
          {readers ? (
            <>
              <strong>Who will be able to read</strong>
              <p>{readersOf(labels, value!, MOST_NAMED)}</p>
            </>
          ) : (
            <p className="muted">The label decides who can read the files.</p>
          )}
        </div>
      </div>
      {losing.length > 0 && (
        <Banner tone="warning" title={`Losing access: ${formatList(losing, MOST_NAMED)}.`}>
          They keep any copies that they already have.
        </Banner>
      )}
    </>
  )
}
