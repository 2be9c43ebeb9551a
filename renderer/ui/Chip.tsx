import type { ReactNode } from 'react'
import type { Tone } from './Banner.tsx'
import { useLabelStyle } from './label-looks.ts'

export function LabelChip({ name }: { name: string }): ReactNode {
  return (
    <span className="chip label-chip" style={useLabelStyle()(name)} title={name}>
      {name}
    </span>
  )
}

/** With `most`, one line that counts the rest. */
export function LabelChips({ names, most }: { names: readonly string[]; most?: number }): ReactNode {
  const rest = names.slice(most ?? names.length)
  return (
    <span className={most ? 'chips' : 'chips wrap'}>
      {names.slice(0, most).map((name) => (
        <LabelChip key={name} name={name} />
      ))}
      {rest.length > 0 && (
        <span className="hint" title={rest.join(', ')}>
          +{rest.length}
        </span>
      )}
    </span>
  )
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="chip" data-tone={tone}>
      {children}
    </span>
  )
}
