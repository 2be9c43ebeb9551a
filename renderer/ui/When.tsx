import type { ReactNode } from 'react'
import { formatDate, formatDay } from '../lib/format.ts'

/** For a column of the width `--date-column`. A narrow window shows only the day. */
export function When({ time }: { time: string | number }): ReactNode {
  const [whole, day] = [formatDate(time), formatDay(time)]
  return (
    <span className="muted truncate" title={whole}>
      {whole.startsWith(day) ? day : whole}
      {whole.startsWith(day) && <span className="time-of-day">{whole.slice(day.length)}</span>}
    </span>
  )
}
