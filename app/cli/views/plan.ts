import type { Plan } from '../../../shared/plan.ts'
import type { Policy } from '../../../shared/policy.ts'
import { count, names, number, section } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'

/** Beyond this many labels or users, their lists would push the comparison off the screen. */
const MOST_LISTED = 30

function comparison(plan: Plan): string[] {
  const rows = plan.comparison.map((row) => [
    `${row.strategy === plan.strategy ? '*' : ' '} ${row.strategy}`,
    ...[row.totalSecrets, row.maxSecretsPerUser, row.maxDerivationSteps, row.publicItems].map(number),
  ])
  return table(
    [['  Strategy', 'Total secrets', 'Most per user', 'Derivation steps', 'Public items'], ...rows],
    [1, 2, 3, 4],
  )
}

export function planLines({ labels, users }: Policy, plan: Plan, listAll = false): string[] {
  const summary = [
    `Policy: ${count(labels.length, 'label')}, ${count(users.length, 'user')}, width ${number(plan.width)}.`,
    `With the ${plan.strategy} strategy, users hold ${count(plan.totalSecrets, 'secret')} in all, and at most ${number(plan.maxSecretsPerUser)} each.`,
    '',
    ...comparison(plan),
    '',
    'single-step and multi-step need public information, so no vault uses them.',
  ]
  if (!listAll && Math.max(labels.length, users.length) > MOST_LISTED) {
    return [...summary, 'Add --full to list every label and user.']
  }
  const parents = labels.map(({ name }) => {
    const parent = plan.parents[name]
    return [name, parent === null ? 'has its own random secret' : `derives from ${parent}`]
  })
  return [
    ...summary,
    ...section(`Forest (${number(plan.leaves)} ${plan.leaves === 1 ? 'leaf' : 'leaves'})`, table(parents)),
    ...section('Secrets in each bundle', table(users.map(({ name }) => [name, names(plan.secrets[name]!)]))),
  ]
}
