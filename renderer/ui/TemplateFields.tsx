import type { ReactNode } from 'react'
import type { Policy } from '../../shared/policy.ts'
import { type Template, type TemplateId, TEMPLATES } from '../../shared/templates.ts'
import { RadioGroup } from './Choice.tsx'
import { TextField } from './Field.tsx'

export interface TemplateChoice {
  id: TemplateId | 'own'
  /** What was typed into each template's fields, one name on a line. */
  typed: Record<string, string>
}

export const FIRST_CHOICE: TemplateChoice = { id: 'departments', typed: {} }

const OWN: Omit<Template, 'id'> & { id: 'own' } = {
  id: 'own',
  title: 'My own labels',
  description: 'Name a few now, and draw who reads what on the Policy screen.',
  fields: [{ id: 'compartments', title: 'Labels', defaults: ['Private'] }],
  build: (input) => ({
    labels: (input!.compartments as string[]).map((name) => ({ name, reads: [] })),
    users: [],
  }),
}
const COMMONEST: readonly string[] = ['departments', 'clients']
const STARTS = [
  ...TEMPLATES.filter(({ id }) => COMMONEST.includes(id)),
  ...TEMPLATES.filter(({ id }) => !COMMONEST.includes(id)),
  OWN,
]
const END_TITLES = ['The label that reads everything', 'The label for all staff']

function endsOf({ id, typed }: TemplateChoice): { key: string; title: string; text: string }[] {
  return (STARTS.find((start) => start.id === id)!.ends ?? []).map((name, at) => {
    const key = `${id}.end-${at}`
    return { key, title: END_TITLES[at]!, text: typed[key] ?? name }
  })
}

function fieldsOf({ id, typed }: TemplateChoice): { id: string; key: string; title: string; text: string }[] {
  return STARTS.find((start) => start.id === id)!.fields.map(({ defaults, ...field }) => {
    const key = `${id}.${field.id}`
    return { ...field, key, text: typed[key] ?? defaults.join('\n') }
  })
}

function namesIn(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || [])
}

export function policyOf(choice: TemplateChoice): Policy {
  const lists = Object.fromEntries(fieldsOf(choice).map(({ id, text }) => [id, namesIn(text)]))
  return STARTS.find(({ id }) => id === choice.id)!.build({
    ...lists,
    ends: endsOf(choice).map(({ text }) => text),
    users: false,
  })
}

interface Props {
  value: TemplateChoice
  onChange: (value: TemplateChoice) => void
  /** Also offers a plain list of labels, none of which reads another. */
  withOwn?: boolean
}

export function TemplateFields({ value, onChange, withOwn }: Props): ReactNode {
  const [fields, ends] = [fieldsOf(value), endsOf(value)]
  const type = (key: string, text: string): void =>
    onChange({ ...value, typed: { ...value.typed, [key]: text } })
  return (
    <div className="template-fields">
      <RadioGroup
        label="Start from"
        options={STARTS.filter((start) => withOwn || start !== OWN).map(({ id, title, description }) => ({
          id,
          label: title,
          description,
        }))}
        value={value.id}
        onChange={(id) => onChange({ ...value, id })}
      />
      <div className="stack">
        {fields.map(({ key, title, text }) => (
          <TextField
            key={key}
            label={title}
            description="One name on each line"
            rows={fields.length > 1 ? 3 : ends.length > 0 ? 5 : 9}
            value={text}
            onChange={(next) => type(key, next)}
            validate={() => (namesIn(text).length > 0 ? null : 'Type at least one name.')}
          />
        ))}
        {ends.map(({ key, title, text }) => (
          <TextField key={key} label={title} value={text} onChange={(next) => type(key, next)} isRequired />
        ))}
      </div>
    </div>
  )
}
