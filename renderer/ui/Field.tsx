import { Eye, EyeOff, Search, X } from 'lucide-react'
import { type ReactNode, type Ref, useState } from 'react'
import * as Aria from 'react-aria-components'
import { Button } from './Button.tsx'

export interface TextFieldProps extends Omit<Aria.TextFieldProps, 'children' | 'className'> {
  label: string
  description?: ReactNode
  /** Shown at once. To check on submit, use `validate` or `isRequired`. */
  error?: string
  placeholder?: string
  /** Makes it a text area. */
  rows?: number
  suffix?: ReactNode
  inputRef?: Ref<HTMLInputElement>
}

export function TextField({
  label,
  description,
  error,
  placeholder,
  rows,
  suffix,
  inputRef,
  ...props
}: TextFieldProps): ReactNode {
  // What the last submit found wrong goes away with the next keystroke.
  const [refused, setRefused] = useState(false)
  const input = { placeholder, onInvalid: () => setRefused(true), onInput: () => setRefused(false) }
  const wrong = refused || Boolean(error)
  return (
    <Aria.TextField className="field" autoComplete="off" isInvalid={error ? true : undefined} {...props}>
      <Aria.Label className="field-label">{label}</Aria.Label>
      <div className="input" data-wrong={wrong || undefined}>
        {rows ? <Aria.TextArea rows={rows} {...input} /> : <Aria.Input ref={inputRef} {...input} />}
        {suffix}
      </div>
      {description && (
        <Aria.Text slot="description" className="hint">
          {description}
        </Aria.Text>
      )}
      {wrong && <Aria.FieldError className="field-error">{error}</Aria.FieldError>}
    </Aria.TextField>
  )
}

export function PassphraseField(props: TextFieldProps): ReactNode {
  const [shown, setShown] = useState(false)
  const toggle = (
    <Button
      variant="quiet"
      size="small"
      icon={shown ? EyeOff : Eye}
      aria-label={shown ? 'Hide' : 'Show'}
      onPress={() => setShown(!shown)}
    />
  )
  return <TextField type={shown ? 'text' : 'password'} spellCheck="false" suffix={toggle} {...props} />
}

interface SearchProps extends Omit<Aria.SearchFieldProps, 'children' | 'className'> {
  label: string
  inputRef?: Ref<HTMLInputElement>
}

export function SearchField({ label, inputRef, ...props }: SearchProps): ReactNode {
  return (
    <Aria.SearchField className="input search" aria-label={label} {...props}>
      <Search aria-hidden />
      <Aria.Input ref={inputRef} placeholder={label} />
      <Button variant="quiet" size="small" icon={X} />
    </Aria.SearchField>
  )
}
