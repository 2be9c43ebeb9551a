/** A plan as a Graphviz drawing: the Hasse diagram with the forest marked. */
import type { Plan } from '../../shared/plan.ts'
import type { Policy } from '../../shared/policy.ts'
import { compilePolicy } from './compile.ts'

const FOREST_EDGE = 'color="#1b7a43", penwidth=2.2'
const OTHER_EDGE = 'color="#8a8f98", style=dashed'
const LEGEND =
  'Solid: the secret below derives from the one above. Dashed: reads only. Double border: a root.'

export function planToDot(policy: Policy, plan: Plan): string {
  const { poset } = compilePolicy(policy)
  const numberOf = new Map(policy.labels.map(({ name }, x) => [name, x]))
  const summary = `Strategy: ${plan.strategy}. Secrets: ${plan.totalSecrets} in all, at most ${plan.maxSecretsPerUser} per user.`
  const nodes: string[] = []
  const edges: string[] = []
  policy.labels.forEach(({ name }, z) => {
    const parentName = plan.parents[name]
    const parent = typeof parentName === 'string' ? numberOf.get(parentName) : undefined
    nodes.push(`n${z} [label=${quote(name)}${parent === undefined ? ', peripheries=2' : ''}]`)
    // The forest's edge may skip labels, and is then no edge of the diagram.
    if (parent !== undefined) edges.push(`n${parent} -> n${z} [${FOREST_EDGE}]`)
    for (const y of poset.coveredBy(z)) if (y !== parent) edges.push(`n${y} -> n${z} [${OTHER_EDGE}]`)
  })
  const lines = [
    `graph [label="\\n${summary}\\n${LEGEND}", fontname="Helvetica", fontsize=11]`,
    'node [shape=box, style=rounded, fontname="Helvetica"]',
    ...nodes,
    ...edges,
  ]
  return `digraph policy {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`
}

/**
 * Graphviz reads backslash escapes and HTML entities in a label. Control characters, which would also
 * reach the terminal, are spelled out.
 */
function quote(name: string): string {
  const text = name
    .replace(
      /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
    .replace(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
  return `"${text}"`
}
