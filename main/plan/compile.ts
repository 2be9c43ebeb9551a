/** From the names of a policy document to the numbers that the scheme works on. */
import { KeygroveError } from '../../shared/errors.ts'
import { checkLimit, type Policy, POLICY_LIMITS } from '../../shared/policy.ts'
import { buildPoset, countLinks, type Poset } from '../ces/poset.ts'

/** Labels and users are numbered in document order. */
export interface CompiledPolicy {
  policy: Policy
  poset: Poset
  holdings: readonly (readonly number[])[]
}

/** Names are compared exactly: letter case and spacing are the parser's to resolve. */
export function compilePolicy(policy: Policy): CompiledPolicy {
  const { labels, users } = policy
  checkLimit(labels.length, POLICY_LIMITS.labels, 'labels')
  checkLimit(users.length, POLICY_LIMITS.users, 'users')
  const numberOf = numberNames(labels, 'labels')
  numberNames(users, 'users')

  function resolve(name: string, kind: string, holder: string, verb: string): number {
    const x = numberOf.get(name)
    if (x !== undefined) return x
    throw new KeygroveError(
      'unknown-label',
      `The ${kind} "${holder}" ${verb} "${name}", which is not a label; add it or correct the name.`,
    )
  }

  const below = labels.map((label) => label.reads.map((name) => resolve(name, 'label', label.name, 'reads')))
  const holdings = users.map((user) => user.labels.map((name) => resolve(name, 'user', user.name, 'holds')))
  checkLimit(countLinks(holdings), POLICY_LIMITS.links, 'assignments of labels to users')
  return { policy, poset: buildPoset(below, (x) => labels[x]!.name), holdings }
}

function numberNames(items: readonly { name: string }[], kind: string): Map<string, number> {
  const numberOf = new Map<string, number>()
  for (const { name } of items) {
    if (numberOf.has(name)) {
      throw new KeygroveError('bad-input', `Two ${kind} are named "${name}"; rename or remove one.`)
    }
    numberOf.set(name, numberOf.size)
  }
  return numberOf
}
