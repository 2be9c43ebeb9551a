import { reviewUserTable } from '../../../main/tables/user-table.ts'
import { KeygroveError } from '../../../shared/errors.ts'

export const OFFICE = ['Board', 'Finance', 'People', 'Staff']

export function review(input, choices = {}, labels = OFFICE, users = []) {
  const policy = {
    labels: labels.map((name) => ({ name, reads: [] })),
    users: users.map((name) => ({ name, labels: [] })),
  }
  return reviewUserTable(Buffer.from(input), policy, 't', choices)
}

/** The users, or else the first problem as an error. */
export function usersOf(input, labels = OFFICE, choices = {}) {
  const { users, problems } = review(input, choices, labels)
  if (problems.length > 0) throw new KeygroveError(problems[0].code, problems[0].message)
  return users
}

/** Such as "chair: Board; payroll: Finance, People". */
export const read = (input, choices = {}) =>
  usersOf(input, OFFICE, choices)
    .map(({ name, labels }) => `${name}: ${labels.join(', ')}`)
    .join('; ')

export const problems = (input, choices = {}) =>
  review(input, choices).problems.map(({ kind, message }) => `${kind}: ${message}`)
