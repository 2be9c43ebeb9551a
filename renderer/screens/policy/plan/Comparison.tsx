import type { ReactNode } from 'react'
import type { SchemeCost } from '../../../../shared/plan.ts'
import type { VaultPlan } from '../../../../shared/vault.ts'
import { SCHEMES } from './schemes.ts'

const MEASURES: [Exclude<keyof SchemeCost, 'strategy'>, string][] = [
  ['totalSecrets', 'Secrets in all'],
  ['maxSecretsPerUser', 'Most per person'],
  ['maxDerivationSteps', 'Steps to a key'],
  ['publicItems', 'Public items'],
]

const short = new Intl.NumberFormat(undefined, { notation: 'compact', maximumSignificantDigits: 3 })

/** The strategies side by side. Where the vault's forest is not its strategy's best, it has a row of its own. */
export function Comparison({ plan }: { plan: VaultPlan }): ReactNode {
  const best = plan.comparison.find(({ strategy }) => strategy === plan.strategy)!
  const isBest = MEASURES.every(([measure]) => best[measure] === plan[measure])
  const rows = isBest ? plan.comparison : [plan, ...plan.comparison]
  const inUse = isBest ? best : plan
  return (
    <table className="comparison" aria-label="Strategies compared">
      <thead>
        <tr>
          <th scope="col">Strategy</th>
          {MEASURES.map(([measure, title]) => (
            <th key={measure} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} data-in-use={row === inUse || undefined}>
            <th scope="row" title={SCHEMES[row.strategy].description}>
              {row === plan ? 'This vault' : SCHEMES[row.strategy].label}
              <span className="hint">
                {row === inUse ? 'In use' : row.strategy.endsWith('-step') && 'Not offered'}
              </span>
            </th>
            {MEASURES.map(([measure]) => (
              <td key={measure} title={row[measure].toLocaleString()}>
                {row[measure] < 100_000 ? row[measure].toLocaleString() : short.format(row[measure])}
                <span className="comparison-bar">
                  <i
                    style={{
                      width: `${(100 * row[measure]) / Math.max(1, ...rows.map((each) => each[measure]))}%`,
                    }}
                  />
                </span>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
