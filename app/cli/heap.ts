/** Left alone, V8 lets the heap of a large vault grow to several times what is in use. */

/** A command that has run for this long is given the limit. One that may rewrite every entry sets it at once. */
export const LONG_MS = 2000

/** It slows a short command a little: once a flag has changed, Node must compile each of its own modules that it still needs. */
export async function limitHeapGrowth(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8')
  setFlagsFromString('--heap-growing-percent=15')
}
