/** Keys that are stored nowhere: those of the reader's page, and of a guest in the app. */
import type { RecordKind, Remembered } from './remembered.ts'

export class MemoryKeys {
  readonly #records = new Map<string, { kind: RecordKind; name: string; value: unknown }>()

  get<K extends RecordKind>(kind: K, name: string): Remembered[K] | undefined {
    return structuredClone(this.#records.get(`${kind} ${name}`)?.value) as Remembered[K] | undefined
  }

  all<K extends RecordKind>(kind: K): { name: string; value: Remembered[K] }[] {
    return [...this.#records.values()]
      .filter((record) => record.kind === kind)
      .map(({ name }) => ({ name, value: this.get(kind, name)! }))
  }

  put<K extends RecordKind>(kind: K, name: string, value: Remembered[K]): void {
    this.#records.set(`${kind} ${name}`, { kind, name, value: structuredClone(value) })
  }

  delete(kind: RecordKind, name: string): void {
    this.#records.delete(`${kind} ${name}`)
  }

  atomically<T>(change: () => T): T {
    return change()
  }

  close(): void {
    this.#records.clear()
  }
}
