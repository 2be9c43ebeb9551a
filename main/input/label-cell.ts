import { KeygroveError } from '../../shared/errors.ts'
import { nameKey } from '../../shared/policy.ts'
import { trimName } from './names.ts'
import { didYouMean } from './nearest.ts'
import { quoted } from './text.ts'

const SEPARATOR = /[,;|\n]/
const SEPARATOR_KEPT = /([,;|\n])/

/** One way to read a cell up to some piece, as a list that runs backwards. */
interface Reading {
  label?: string
  before?: Reading
  ambiguous: boolean
}

/** Reads the labels in a table cell. A label's own name may hold the characters that separate labels. */
export class LabelCells {
  readonly #byKey: Map<string, string>
  /** The most pieces that one label's name falls into. */
  readonly #span: number
  #pieces = 0

  constructor(labels: readonly string[]) {
    this.#byKey = new Map(labels.map((label) => [nameKey(label), label]))
    this.#span = labels.reduce((most, label) => Math.max(most, label.split(SEPARATOR).length), 1)
  }

  /** Labels and gaps between separators, in all cells so far. */
  get pieces(): number {
    return this.#pieces
  }

  #find(text: string): string | undefined {
    return this.#byKey.get(nameKey(trimName(text)))
  }

  /** `row` starts the error: "Row 7 of staff.csv". */
  read(cell: string, row: () => string): string[] {
    if (cell === '') return []
    const tokens = cell.split(SEPARATOR_KEPT)
    const pieces = (tokens.length + 1) / 2
    this.#pieces += pieces
    // A line break between two labels is never the space inside one.
    const whole = cell.includes('\n') ? undefined : this.#find(cell)
    if (whole !== undefined) return [whole]

    const readings: Reading[] = [{ ambiguous: false }]
    const reach = (end: number, before: Reading, label?: string): void => {
      readings[end] = { label, before, ambiguous: before.ambiguous || readings[end] !== undefined }
    }
    for (let start = 0; start < pieces; start++) {
      const before = readings[start]
      if (!before) continue
      if (trimName(tokens[2 * start]!) === '') reach(start + 1, before)
      for (let end = start + 1; end <= Math.min(pieces, start + this.#span); end++) {
        const text = tokens.slice(2 * start, 2 * end - 1).join('')
        const label = text.includes('\n') ? undefined : this.#find(text)
        if (label !== undefined) reach(end, before, label)
      }
    }

    const last = readings[pieces]
    if (!last) {
      const unknown = trimName(tokens[2 * (readings.length - 1)]!)
      const advice = didYouMean(unknown, this.#byKey.values(), 'correct it, or add that label to the policy')
      throw new KeygroveError('unknown-label', `${row()} has the unknown label ${quoted(unknown)}; ${advice}`)
    }
    if (last.ambiguous) {
      throw new KeygroveError(
        'bad-input',
        `${row()} has ${quoted(cell)}, which splits into labels in more than one way; give each label its own row.`,
      )
    }
    const labels: string[] = []
    for (let reading: Reading | undefined = last; reading; reading = reading.before) {
      if (reading.label !== undefined) labels.push(reading.label)
    }
    return labels.reverse()
  }
}
