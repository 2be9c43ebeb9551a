import { afterAll } from 'vitest'

/** Adds up a test file's counts, and prints them when it ends. docs/reliability.md quotes these lines. */
export function tally(title: string) {
  const totals = new Map<string, number>()
  afterAll(() => {
    const counts = [...totals].map(([name, count]) => `${count} ${name}`)
    if (counts.length > 0) process.stdout.write(`${title}: ${counts.join(', ')}\n`)
  })
  return (counts: Record<string, number>) => {
    for (const [name, count] of Object.entries(counts)) totals.set(name, (totals.get(name) ?? 0) + count)
  }
}
