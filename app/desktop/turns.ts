import { KeygroveError } from '../../shared/errors.ts'

/** Runs work one at a time, in the order it was asked for. Work that waits can be cancelled at once. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve()
  #taken = 0

  get isBusy(): boolean {
    return this.#taken > 0
  }

  take<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new KeygroveError('cancelled', 'The work was cancelled.'))
      signal?.addEventListener('abort', cancel)
      this.#taken++
      this.#last = this.#last
        .then(() => {
          // From here on the work hears the signal itself, and cleans up before it ends.
          signal?.removeEventListener('abort', cancel)
          return signal?.aborted ? cancel() : work().then(resolve)
        })
        .catch(reject)
        .then(() => this.#taken--)
    })
  }
}
