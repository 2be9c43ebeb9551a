/** Left alone, V8 lets the heap of a large vault grow to several times what is in use. */

/** A command that has run for this long is given the limit. */
export const LONG_MS = 2000

/** Not for short commands: once a flag has changed, Node must compile each of its own modules that it still needs. */
export async function limitHeapGrowth(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8')
  setFlagsFromString('--heap-growing-percent=40')
}
