import type { ReactNode } from 'react'
import { Form } from 'react-aria-components'
import { Logo } from './Layout.tsx'

interface Props {
  title: string
  description: string
  /** Under the card. */
  footnote: ReactNode
  onSubmit: () => unknown
  children: ReactNode
}

/** A form that fills the window, before anything is open. */
export function Gate({ title, description, footnote, onSubmit, children }: Props): ReactNode {
  return (
    <main className="gate">
      <Form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault()
          void onSubmit()
        }}
      >
        <header>
          <Logo size={56} />
          <h1>{title}</h1>
          <p className="muted">{description}</p>
        </header>
        {children}
      </Form>
      <p className="hint">{footnote}</p>
    </main>
  )
}
