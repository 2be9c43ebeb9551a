import type { ReactNode } from 'react'
import type { Problem } from '../../../shared/vault.ts'
import { plural } from '../../lib/format.ts'
import { Badge } from '../../ui/Chip.tsx'
import { Disclosure } from '../../ui/Disclosure.tsx'
import { Lines } from '../../ui/Lines.tsx'

const SEVERITIES = {
  error: { tone: 'danger', word: 'Error' },
  warning: { tone: 'warning', word: 'Warning' },
  info: { tone: 'info', word: 'Note' },
} as const

const HEADINGS: Record<Problem['kind'], (count: number) => string> = {
  'damaged-root': (count) =>
    `${plural(count, 'spare copy', 'spare copies')} of the signed index damaged or missing`,
  'damaged-object': (count) => `${plural(count, 'part')} of the vault damaged`,
  'missing-object': (count) => `${plural(count, 'part')} of the vault missing`,
  'stray-object': (count) => `${plural(count, 'leftover')} that the vault does not use`,
  'conflicted-copy': (count) => `${plural(count, 'conflicted copy', 'conflicted copies')} from a sync client`,
  'unfinished-write': () => 'A change is under way, or was interrupted',
  older: () => 'A newer copy exists',
  forked: () => 'Two copies were changed separately',
  partial: () => 'This copy holds only what was shared',
  exposed: () => 'Some files are still under old keys',
}

export function isLoss({ severity }: Problem): boolean {
  return severity === 'error'
}

export function isStray({ kind }: Problem): boolean {
  return kind === 'stray-object' || kind === 'conflicted-copy'
}

export function isRepairable({ kind }: Problem): boolean {
  return !['older', 'forked', 'partial', 'exposed'].includes(kind)
}

export function filesOf(problems: Problem[]): string[] {
  return [...new Set(problems.flatMap(({ files }) => files))]
}

function Group({ problems }: { problems: Problem[] }): ReactNode {
  const { severity, kind } = problems[0]!
  const files = filesOf(problems)
  return (
    <li className="finding">
      <Badge tone={SEVERITIES[severity].tone}>{SEVERITIES[severity].word}</Badge>
      <div className="field">
        <strong>{HEADINGS[kind](problems.length)}</strong>
        {files.length > 0 && (
          <>
            <span>{plural(files.length, 'file')} cannot be read:</span>
            <Lines label="Affected files" lines={files} />
          </>
        )}
        <Disclosure title="Details">
          <Lines label="Details" lines={problems.map(({ message }) => message)} />
        </Disclosure>
      </div>
    </li>
  )
}

/** One entry for each kind of finding, gravest first. */
export function Findings({ problems }: { problems: Problem[] }): ReactNode {
  const groups = new Map<string, Problem[]>()
  for (const problem of problems) {
    const key = `${problem.severity} ${problem.kind}`
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)!.push(problem)
  }
  if (groups.size === 0) return null
  return (
    <ul className="item-list" aria-label="Findings">
      {[...groups].map(([key, group]) => (
        <Group key={key} problems={group} />
      ))}
    </ul>
  )
}
