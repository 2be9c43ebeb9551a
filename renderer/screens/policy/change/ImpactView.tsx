import './impact.css'
import { Eye, HardDrive, KeyRound, type LucideIcon, Package, Pencil } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { Impact } from '../../../../shared/vault.ts'
import { formatList, plural } from '../../../lib/format.ts'
import { Button } from '../../../ui/Button.tsx'
import { LabelChips } from '../../../ui/Chip.tsx'
import { accessGroups, bundleSentence, editSentences, keySentence } from './wording.ts'

const GROUPS_AT_ONCE = 20

function Part({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon
  title: string
  children: ReactNode
}): ReactNode {
  return (
    <section>
      <h3>
        <Icon aria-hidden />
        {title}
      </h3>
      <div>{children}</div>
    </section>
  )
}

function AccessLine({
  users,
  verb,
  labels,
}: {
  users: string[]
  verb: 'gain' | 'lose'
  labels: string[]
}): ReactNode {
  if (labels.length === 0) return null
  return (
    <p>
      <strong title={formatList(users, 100)}>{formatList(users)}</strong>{' '}
      <span className="impact-verb" data-tone={verb === 'gain' ? 'success' : 'danger'}>
        {users.length === 1 ? `${verb}s` : verb}
      </span>{' '}
      <LabelChips names={labels} most={8} />
    </p>
  )
}

export function ImpactView({ impact }: { impact: Impact }): ReactNode {
  const [most, setMost] = useState(GROUPS_AT_ONCE)
  const groups = useMemo(() => accessGroups(impact), [impact])
  const edits = editSentences(impact)
  return (
    <div className="impact" role="group" aria-label="What will happen">
      {edits.length > 0 && (
        <Part icon={Pencil} title="Changes">
          {edits.map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
        </Part>
      )}
      <Part icon={Eye} title="Access">
        {groups.length === 0 && <p>Nobody gains or loses a label.</p>}
        {groups.slice(0, most).map(({ users, gains, loses }) => (
          <div key={users[0]}>
            <AccessLine users={users} verb="lose" labels={loses} />
            <AccessLine users={users} verb="gain" labels={gains} />
          </div>
        ))}
        {impact.movedFiles.map(({ from, to, files, gainedBy }) => (
          <p key={from}>
            The {plural(files, 'file')} of {from} will have the label {to}.{' '}
            {gainedBy.length > 0 ? (
              <strong>New readers: {formatList(gainedBy, 12)}.</strong>
            ) : (
              'Nobody new can read them.'
            )}
          </p>
        ))}
        {groups.length > most && (
          <Button size="small" onPress={() => setMost(most * 5)}>
            Show more of{' '}
            {plural(groups.slice(most).flatMap(({ users }) => users).length, 'other person', 'other people')}
          </Button>
        )}
        {impact.rotated.length > 0 && groups.some(({ loses }) => loses.length > 0) && (
          <p className="hint">
            What someone has already copied, older copies of the vault included, stays theirs.
          </p>
        )}
      </Part>
      <Part icon={KeyRound} title="Keys">
        <p>{keySentence(impact)}</p>
      </Part>
      <Part icon={Package} title="Bundles">
        <p>{bundleSentence(impact)}</p>
      </Part>
      {impact.staleCopies.length > 0 && (
        <Part icon={HardDrive} title="Copies">
          <p>The old keys open {formatList(impact.staleCopies, 12)} until you update them, under Care.</p>
        </Part>
      )}
    </div>
  )
}
