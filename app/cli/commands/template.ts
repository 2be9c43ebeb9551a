import { didYouMean, normalisePolicy } from '../../../main/engine/input.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { type Names, type TemplateFieldId, TEMPLATES } from '../../../shared/templates.ts'
import type { Outcome } from '../outcome.ts'
import { policyLines } from '../views/policy.ts'

type TemplateOptions = Partial<Record<TemplateFieldId, string[]>> & { users: boolean }

function listTemplates(): Outcome {
  return {
    json: { templates: TEMPLATES },
    text: () => [
      ...TEMPLATES.flatMap(({ id, title, description, fields }) => [
        `${id}: ${title}`,
        `  ${description}`,
        ...fields.map((field) => `  --${field.id}, by default ${field.defaults.join(', ')}`),
        '',
      ]),
      'Print one with: keygrove template NAME > policy.json',
    ],
  }
}

export function template(name: string | undefined, options: TemplateOptions): Outcome {
  if (name === undefined) return listTemplates()
  const chosen = TEMPLATES.find(({ id }) => id === name.toLowerCase())
  if (!chosen) {
    const ids = TEMPLATES.map(({ id }) => id)
    const advice = didYouMean(name, ids, `choose from ${ids.join(', ')}`)
    throw new KeygroveError('bad-input', `There is no template "${name}"; ${advice}`)
  }
  const input: Partial<Record<TemplateFieldId, Names>> = {}
  for (const { id } of TEMPLATES.flatMap(({ fields }) => fields)) {
    const values = options[id]
    if (!values) continue
    if (!chosen.fields.some((field) => field.id === id)) {
      const own = chosen.fields.map((field) => `--${field.id}`).join(' or ')
      throw new KeygroveError('bad-input', `The template "${chosen.id}" takes no --${id}; use ${own}.`)
    }
    input[id] = values.length === 1 && /^\d+$/.test(values[0]!) ? Number(values[0]) : values
  }
  const policy = normalisePolicy(chosen.build({ ...input, users: options.users }))
  return { json: policy, text: () => policyLines(policy) }
}
