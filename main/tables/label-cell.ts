import { nameKey } from '../../shared/policy.ts'
import { trimName } from '../input/names.ts'
import type { Meaning } from './headings.ts'
import { groupNames } from './values.ts'

const SEPARATOR = /[,;|\n]/
const SEPARATOR_KEPT = /([,;|\n])/

/** One way to read a cell up to some piece, as a list that runs backwards. */
interface Reading {
  name?: string
  stranger?: string
  before?: Reading
  /** How many pieces so far are no known name. */
  strangers: number
  ambiguous: boolean
}

export interface CellNames {
  known: string[]
  unknown: string[]
  /** It splits into known names in more than one way. */
  ambiguous: boolean
}

/** Finds known names in a table cell. A name may hold the characters that separate names. */
export class LabelCells {
  readonly #byKey: Map<string, string>
  /** The most pieces that one name falls into. */
  readonly #span: number

  constructor(names: readonly string[]) {
    this.#byKey = new Map(names.map((name) => [nameKey(name), name]))
    this.#span = names.reduce((most, name) => Math.max(most, name.split(SEPARATOR).length), 1)
  }

  /** A line break between two labels is never the space inside one. */
  find(text: string): string | undefined {
    return text.includes('\n') ? undefined : this.#byKey.get(nameKey(trimName(text)))
  }

  read(cell: string, meaning?: Meaning): CellNames {
    const whole = this.find(cell)
    if (whole !== undefined) return { known: [whole], unknown: [], ambiguous: false }
    const tokens = groupNames(cell, meaning).split(SEPARATOR_KEPT)
    const pieces = (tokens.length + 1) / 2

    const readings: Reading[] = [{ strangers: 0, ambiguous: false }]
    const reach = (end: number, before: Reading, step: Pick<Reading, 'name' | 'stranger'>): void => {
      const strangers = before.strangers + (step.stranger === undefined ? 0 : 1)
      const rival = readings[end]?.strangers ?? Infinity
      if (strangers <= rival)
        readings[end] = { ...step, before, strangers, ambiguous: before.ambiguous || strangers === rival }
    }
    for (let start = 0; start < pieces; start++) {
      const before = readings[start]!
      const piece = trimName(tokens[2 * start]!)
      reach(start + 1, before, piece === '' ? {} : { stranger: piece })
      for (let end = start + 1; end <= Math.min(pieces, start + this.#span); end++) {
        const name = this.find(tokens.slice(2 * start, 2 * end - 1).join(''))
        if (name !== undefined) reach(end, before, { name })
      }
    }

    const steps: Reading[] = []
    for (let reading = readings[pieces]; reading; reading = reading.before) steps.push(reading)
    steps.reverse()
    return {
      known: steps.flatMap(({ name }) => name ?? []),
      unknown: steps.flatMap(({ stranger }) => stranger ?? []),
      ambiguous: readings[pieces]!.ambiguous,
    }
  }
}
