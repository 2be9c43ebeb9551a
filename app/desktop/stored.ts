import type { z } from 'zod'
import { fs, rename } from '../../main/engine/system.ts'

/** A small JSON file of preferences. It holds no secret and no name, and a bad one counts as absent. */
export class Stored<Value extends object> {
  readonly #file: string
  value: Value

  constructor(file: string, schema: z.ZodType<Value>, defaults: Value) {
    this.#file = file
    try {
      this.value = schema.parse({ ...defaults, ...JSON.parse(fs.readFileSync(file, 'utf8')) })
    } catch {
      this.value = defaults
    }
  }

  update(changes: Partial<Value>): void {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined)
    const next = { ...this.value, ...Object.fromEntries(given) }
    fs.writeFileSync(`${this.#file}.new`, JSON.stringify(next))
    rename(`${this.#file}.new`, this.#file)
    this.value = next
  }
}
