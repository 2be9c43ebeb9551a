import { Check, ChevronDown } from 'lucide-react'
import type { ReactNode } from 'react'
import * as Aria from 'react-aria-components'

export interface Option<Id extends string> {
  id: Id
  label: string
  description?: string
}

interface ChoiceProps<Id extends string> {
  label: string
  options: readonly Option<Id>[]
  value: Id | null
  onChange: (value: Id) => void
  isDisabled?: boolean
  isRequired?: boolean
}

function OptionText({ label, description }: Option<string>): ReactNode {
  return (
    <span className="option-text">
      <span>{label}</span>
      {description && <span className="hint">{description}</span>}
    </span>
  )
}

export function Select<Id extends string>({
  label,
  hideLabel,
  options,
  onChange,
  ...props
}: ChoiceProps<Id> & { hideLabel?: boolean; placeholder?: string; autoFocus?: boolean }): ReactNode {
  return (
    <Aria.Select className="field" {...props} onChange={(key) => onChange(key as Id)}>
      <Aria.Label className={hideLabel ? 'visually-hidden' : 'field-label'}>{label}</Aria.Label>
      <Aria.Button className="input select">
        <Aria.SelectValue className="truncate">
          {({ selectedText, defaultChildren }) => selectedText || defaultChildren}
        </Aria.SelectValue>
        <ChevronDown aria-hidden />
      </Aria.Button>
      <Aria.FieldError className="field-error" />
      <Aria.Popover className="popover" offset={4}>
        <Aria.ListBox className="menu" items={options}>
          {(option) => (
            <Aria.ListBoxItem className="menu-item" textValue={option.label}>
              <OptionText {...option} />
              <Check className="tick" aria-hidden />
            </Aria.ListBoxItem>
          )}
        </Aria.ListBox>
      </Aria.Popover>
    </Aria.Select>
  )
}

export function RadioGroup<Id extends string>({
  label,
  options,
  onChange,
  ...props
}: ChoiceProps<Id>): ReactNode {
  return (
    <Aria.RadioGroup className="field" {...props} onChange={(id) => onChange(id as Id)}>
      <Aria.Label className="field-label">{label}</Aria.Label>
      {options.map((option) => (
        <Aria.Radio key={option.id} value={option.id} className="choice radio">
          <span className="mark" />
          <OptionText {...option} />
        </Aria.Radio>
      ))}
      <Aria.FieldError className="field-error" />
    </Aria.RadioGroup>
  )
}

export function Checkbox({
  children,
  ...props
}: Omit<Aria.CheckboxProps, 'children'> & { children: ReactNode }): ReactNode {
  return (
    <Aria.Checkbox className="choice" {...props}>
      <span className="mark">
        <Check aria-hidden />
      </span>
      <span>{children}</span>
    </Aria.Checkbox>
  )
}
