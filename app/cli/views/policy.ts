import type { Policy } from '../../../shared/policy.ts'
import { printableJson } from '../terminal/escape.ts'

function inline(item: object): string {
  const value = (field: unknown): string =>
    Array.isArray(field) ? `[${field.map(value).join(', ')}]` : printableJson(field)
  const fields = Object.entries(item).filter(([, field]) => field !== undefined)
  return `{ ${fields.map(([key, field]) => `"${key}": ${value(field)}`).join(', ')} }`
}

function items(list: object[]): string[] {
  return list.map((item, index) => `    ${inline(item)}${index + 1 < list.length ? ',' : ''}`)
}

/** The policy document with one label or user on each line, which is how people edit it. */
export function policyLines({ labels, users }: Policy): string[] {
  return [
    '{',
    '  "labels": [',
    ...items(labels.map(({ name, reads, id }) => ({ name, reads, id }))),
    '  ],',
    '  "users": [',
    ...items(users.map(({ name, labels: held, id }) => ({ name, labels: held, id }))),
    '  ]',
    '}',
  ]
}
