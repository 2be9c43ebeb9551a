import { type ReactNode, useMemo, useState } from 'react'
import { Meter } from 'react-aria-components'
import { FAIR, strengthOf } from '../../shared/strength.ts'
import { api } from '../lib/api.ts'
import { useQuery } from '../lib/query.ts'
import { PassphraseField } from './Field.tsx'

const WORDS = ['Very weak', 'Weak', 'Fair', 'Good', 'Strong']

interface Props {
  label: string
  value: string
  onChange: (value: string) => void
  autoFocus?: boolean
}

/** Two fields and a meter. Its form does not submit a weak or mistyped passphrase. */
export function NewPassphrase(props: Props): ReactNode {
  const { value } = props
  const [again, setAgain] = useState('')
  const names = useQuery(() => api.app.ownNames()).data
  const score = useMemo(() => strengthOf(value, names), [value, names])
  const word = value ? WORDS[score] : 'Try four or five unrelated words'
  return (
    <>
      <div className="field">
        <PassphraseField
          {...props}
          validate={() => (score < FAIR ? 'This is too easy to guess. Add a few more words.' : null)}
        />
        <Meter
          className="strength"
          aria-label="Strength"
          value={value ? score + 1 : 0}
          maxValue={5}
          valueLabel={word}
          data-score={score}
        >
          {WORDS.map((step, index) => (
            <i key={step} data-on={(value !== '' && index <= score) || undefined} />
          ))}
          <span className="hint">{word}</span>
        </Meter>
      </div>
      <PassphraseField
        label="Type it again"
        value={again}
        onChange={setAgain}
        validate={() => (again === value ? null : 'The two passphrases differ.')}
      />
    </>
  )
}
