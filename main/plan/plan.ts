/** What a forest costs, beside what every other scheme would cost for the same policy. */
import { KeygroveError } from '../../shared/errors.ts'
import { MAX_PLANNED_SECRETS, type Plan, type SchemeCost } from '../../shared/plan.ts'
import { STRATEGIES, type Policy, type Strategy } from '../../shared/policy.ts'
import { countBits } from '../ces/bits.ts'
import { anchors, countLeaves, forestDepth, ROOT, type Forest } from '../ces/forest.ts'
import { chooseForest } from '../ces/partition.ts'
import { height, type Poset } from '../ces/poset.ts'
import { mostSecrets, readership, totalSecrets, type Readership } from '../ces/weights.ts'
import { compilePolicy, type CompiledPolicy } from './compile.ts'

export function planPolicy(policy: Policy, options: { strategy?: Strategy } = {}): Plan {
  return describe(compilePolicy(policy), options.strategy ?? 'tree')
}

/** The plan of a forest in use. `comparison` holds the optimum, so the gap to its row is the drift. */
export function describeForest(compiled: CompiledPolicy, forest: Forest, strategy: Strategy): Plan {
  return describe(compiled, strategy, forest)
}

export function forestCost(
  { poset, holdings }: CompiledPolicy,
  forest: Forest,
): { totalSecrets: number; maxSecretsPerUser: number } {
  const { readers, groups } = readership(poset, holdings)
  return {
    totalSecrets: totalSecrets(readers, forest),
    maxSecretsPerUser: mostSecrets(poset, groups, forest),
  }
}

function describe({ policy, poset, holdings }: CompiledPolicy, strategy: Strategy, given?: Forest): Plan {
  const audience = readership(poset, holdings)
  const optimal = new Map(STRATEGIES.map((each) => [each, chooseForest(poset, audience.readers, each)]))
  const forest = given ?? optimal.get(strategy)!
  checkListable(totalSecrets(audience.readers, forest), strategy)

  const rows = STRATEGIES.map((each) => costRow(poset, audience, optimal.get(each)!, each))
  const names = policy.labels.map((label) => label.name)
  const lists = audience.groups.map(({ held }) => anchors(poset, forest, held).map((z) => names[z]!))
  return {
    ...(given ? costRow(poset, audience, given, strategy) : rows[STRATEGIES.indexOf(strategy)]!),
    strategy,
    // A minimal chain partition has exactly w chains (Theorem 3).
    width: countLeaves(optimal.get('chain')!),
    leaves: countLeaves(forest),
    // fromEntries defines own properties, so "__proto__" is a name like any other.
    parents: Object.fromEntries(
      names.map((name, z) => [name, forest[z] === ROOT ? null : names[forest[z]!]!]),
    ),
    secrets: Object.fromEntries(policy.users.map((user, u) => [user.name, lists[audience.groupOf[u]!]!])),
    comparison: [...rows, ...publicInformationRows(poset, audience)],
  }
}

function checkListable(total: number, strategy: Strategy): void {
  if (total <= MAX_PLANNED_SECRETS) return
  const [needs, most] = [total, MAX_PLANNED_SECRETS].map((n) => n.toLocaleString('en-US'))
  const advice = strategy === 'tree' || strategy === 'shallow' ? 'split the policy' : 'try the tree strategy'
  throw new KeygroveError(
    'over-limit',
    `The ${strategy} strategy hands out ${needs} secrets here, and a plan lists at most ${most}; ${advice}.`,
  )
}

function costRow(poset: Poset, audience: Readership, forest: Forest, strategy: Strategy): SchemeCost {
  return {
    strategy,
    totalSecrets: totalSecrets(audience.readers, forest),
    maxSecretsPerUser: mostSecrets(poset, audience.groups, forest),
    maxDerivationSteps: forestDepth(poset, forest),
    publicItems: 0,
  }
}

/** Section 2.2: one secret for each label held, and a public item on each edge of the closure or the diagram. */
function publicInformationRows(poset: Poset, { groups }: Readership): SchemeCost[] {
  const secrets = {
    totalSecrets: groups.reduce((sum, { held, users }) => sum + held.length * users, 0),
    maxSecretsPerUser: groups.reduce((most, { held }) => Math.max(most, held.length), 0),
  }
  const longest = height(poset)
  const pairs = poset.order.reduce((sum, x) => sum + countBits(poset.downBits(x)) - 1, 0)
  const edges = poset.order.reduce((sum, x) => sum + poset.covers(x).length, 0)
  return [
    { strategy: 'single-step', ...secrets, maxDerivationSteps: Math.min(longest, 1), publicItems: pairs },
    { strategy: 'multi-step', ...secrets, maxDerivationSteps: longest, publicItems: edges },
  ]
}
