import type { ErrorCode } from '../../shared/errors.ts'
import { groupBy } from '../../shared/lists.ts'
import type { TableProblem } from '../../shared/user-table.ts'

/** Of each kind of problem, and of warnings. A wrong file can have millions. */
const MOST_KEPT = 500

/** Gathers what is wrong with a table, so that all of it can be shown at once. */
export class Findings {
  readonly source: string
  readonly #problems: TableProblem[] = []
  readonly #warnings: string[] = []
  readonly #counts = new Map<TableProblem['kind'] | 'warning', number>()

  constructor(source: string) {
    this.source = source
  }

  #hasRoom(kind: TableProblem['kind'] | 'warning'): boolean {
    const count = (this.#counts.get(kind) ?? 0) + 1
    this.#counts.set(kind, count)
    return count <= MOST_KEPT
  }

  #beyond(kind: TableProblem['kind'] | 'warning'): string[] {
    const more = (this.#counts.get(kind) ?? 0) - MOST_KEPT
    return more > 0 ? [`There are ${more.toLocaleString('en')} more of this kind.`] : []
  }

  problem(kind: TableProblem['kind'], message: string, code: ErrorCode = 'bad-input'): void {
    if (this.#hasRoom(kind)) this.#problems.push({ kind, code, message })
  }

  warn(message: string): void {
    if (this.#hasRoom('warning')) this.#warnings.push(message)
  }

  problems(): TableProblem[] {
    return [...groupBy(this.#problems, ({ kind }) => kind)].flatMap(([kind, problems]) => [
      ...problems,
      ...this.#beyond(kind).map((message) => ({ ...problems[0]!, message })),
    ])
  }

  warnings(): string[] {
    return [...this.#warnings, ...this.#beyond('warning')]
  }
}
