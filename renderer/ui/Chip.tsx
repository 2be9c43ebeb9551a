import type { CSSProperties, ReactNode } from 'react'
import { nameKey } from '../../shared/policy.ts'
import type { Tone } from './Banner.tsx'

const HUES = [4, 26, 44, 88, 150, 178, 200, 222, 252, 282, 322]

/** Sets `--hue`. A label has the same colour on every screen and every computer. */
export function labelStyle(name: string): CSSProperties {
  let hash = 0
  for (const character of nameKey(name)) hash = (hash * 31 + character.codePointAt(0)!) >>> 0
  return { '--hue': HUES[hash % HUES.length] } as CSSProperties
}

export function LabelChip({ name }: { name: string }): ReactNode {
  return (
    <span className="chip label-chip" style={labelStyle(name)} title={name}>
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
