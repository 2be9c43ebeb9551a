import { Check, Copy } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { api } from '../lib/api.ts'
import { Button } from './Button.tsx'
import { PrintButton } from './Print.tsx'

/** Locking takes the secret off the clipboard again. */
export function CopySecretButton({ secret }: { secret: string }): ReactNode {
  const [copied, setCopied] = useState<string>()
  const copy = (): Promise<void> => api.app.copy({ text: secret, secret: true }).then(() => setCopied(secret))
  return (
    <Button
      size="small"
      icon={copied === secret ? Check : Copy}
      onPress={copy}
      onBlur={() => setCopied(undefined)}
    >
      {copied === secret ? 'Copied' : 'Copy'}
    </Button>
  )
}

interface Props {
  /** Also the heading of the printed page. */
  label: string
  secret: string
  /** For a recovery phrase, whose words are asked for by number. */
  numbered?: boolean
  /** What the printed page says under the secret. */
  printNote: string
}

export function SecretDisplay({ label, secret, numbered, printNote }: Props): ReactNode {
  const words = numbered ? (
    <ol className="secret-words">
      {secret.split(' ').map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  ) : (
    <p className="secret-text">{secret}</p>
  )
  const sheet = (
    <>
      <h1>{label}</h1>
      {words}
      <p>{printNote}</p>
    </>
  )
  return (
    <div className="secret" role="group" aria-label={label}>
      <div className="row">
        <span className="field-label grow">{label}</span>
        <CopySecretButton secret={secret} />
        <PrintButton sheet={sheet} />
      </div>
      {words}
    </div>
  )
}
