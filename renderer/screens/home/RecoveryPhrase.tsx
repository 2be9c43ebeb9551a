import { type ReactNode, useState } from 'react'
import { useAction } from '../../lib/action.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { TextField } from '../../ui/Field.tsx'
import { SecretDisplay } from '../../ui/Secret.tsx'

const ASKED = 3

/** One place from each third of the phrase, so that a copy that breaks off is noticed. */
function placesToAsk(words: number): number[] {
  const span = words / ASKED
  return Array.from({ length: ASKED }, (_, part) => Math.floor((part + Math.random()) * span))
}

interface Props {
  name: string
  phrase: string
  /** It is not part of the four steps of creating a vault. */
  isReplacement: boolean
  onConfirmed: () => Promise<unknown>
}

/** The last two steps of creating a vault. The only way on is to type some of the words back. */
export function RecoveryPhrase({ name, phrase, isReplacement, onConfirmed }: Props): ReactNode {
  const words = phrase.split(' ')
  const [asked, setAsked] = useState<number[] | null>(null)
  const { run, pending, error } = useAction()

  if (!asked) {
    const footer = (
      <>
        <span className="hint grow">
          {isReplacement ? 'The old phrase does not open this vault.' : 'Step 3 of 4'}
        </span>
        <Button variant="primary" onPress={() => setAsked(placesToAsk(words.length))}>
          I have saved it
        </Button>
      </>
    )
    return (
      <Dialog key="show" title="Save your recovery phrase" size="medium" footer={footer}>
        <p className="muted">
          If you lose this computer or forget your app passphrase, these words are the only way back into “
          {name}”. Print them or write them down.
        </p>
        <SecretDisplay
          label="Recovery phrase"
          secret={phrase}
          numbered
          printNote={`These words recover the Keygrove vault “${name}”. In Keygrove, choose “Recover with a phrase”. Anyone who has them and a copy of the vault can read and change all of it, so keep this page locked away.`}
        />
        <Banner tone="warning">
          Anyone with these words can read the whole vault. Keep them apart from it.
        </Banner>
      </Dialog>
    )
  }

  const footer = (
    <>
      <span className="hint grow">{!isReplacement && 'Step 4 of 4'}</span>
      <Button onPress={() => setAsked(null)}>Show the words again</Button>
      <Button type="submit" variant="primary" isPending={pending}>
        Finish
      </Button>
    </>
  )
  return (
    <Dialog key="ask" title="Check your copy" size="medium" footer={footer} onSubmit={() => run(onConfirmed)}>
      <p className="muted">
        Type these three words from your copy. After this, the phrase is not shown again.
      </p>
      <div className="side-by-side">
        {asked.map((place, index) => (
          <TextField
            key={place}
            label={`Word ${place + 1}`}
            validate={(typed) =>
              typed.trim().toLowerCase() === words[place] ? null : `This is not word ${place + 1}.`
            }
            autoFocus={index === 0}
          />
        ))}
      </div>
      <ErrorMessage error={error} />
    </Dialog>
  )
}
