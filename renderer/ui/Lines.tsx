import type { ReactNode } from 'react'

const MOST_SHOWN = 200

/** A list of paths or messages that scrolls. */
export function Lines({ label, lines }: { label: string; lines: string[] }): ReactNode {
  return (
    <ul className="lines" aria-label={label} tabIndex={0}>
      {lines.slice(0, MOST_SHOWN).map((line, index) => (
        <li key={index}>{line}</li>
      ))}
      {lines.length > MOST_SHOWN && <li>and {(lines.length - MOST_SHOWN).toLocaleString()} more</li>}
    </ul>
  )
}
