import { z } from 'zod'
import { Stored } from './stored.ts'

const schema = z.object({ vaultIds: z.array(z.string()) })

/**
 * The ids of new vaults whose owner has not yet confirmed the recovery phrase. The screen may lock
 * while the words are being written down, so the app asks again each time such a vault opens.
 */
export class UnsavedPhrases {
  readonly #stored: Stored<z.infer<typeof schema>>

  constructor(file: string) {
    this.#stored = new Stored(file, schema, { vaultIds: [] })
  }

  has(vaultId: string): boolean {
    return this.#stored.value.vaultIds.includes(vaultId)
  }

  add(vaultId: string): void {
    this.#stored.update({ vaultIds: [...this.#stored.value.vaultIds, vaultId] })
  }

  delete(vaultId: string): void {
    this.#stored.update({ vaultIds: this.#stored.value.vaultIds.filter((id) => id !== vaultId) })
  }
}
