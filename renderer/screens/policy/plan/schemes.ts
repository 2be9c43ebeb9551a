import type { Scheme } from '../../../../shared/plan.ts'

export const SCHEMES: Record<Scheme, { label: string; description: string }> = {
  tree: { label: 'Tree', description: 'Fewest secrets in all' },
  shallow: { label: 'Shallow tree', description: 'As few secrets, in fewer steps' },
  chain: { label: 'Chains', description: 'Caps the secrets that one person holds' },
  'all-keys': { label: 'All keys', description: 'One for each label a person reads' },
  'single-step': { label: 'Single-step', description: 'Needs public data, so no vault uses it' },
  'multi-step': { label: 'Multi-step', description: 'Needs public data, so no vault uses it' },
}
