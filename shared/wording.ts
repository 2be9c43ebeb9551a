/** Phrases for messages and the activity log. */

const NAMES_SHOWN = 5

/** Not by `toLocaleString`, whose first call takes 20 ms. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function counted(count: number, thing: string): string {
  return `${grouped(count)} ${thing}${count === 1 ? '' : 's'}`
}

export function listed(names: readonly string[]): string {
  const hidden = names.length - NAMES_SHOWN
  return names.slice(0, NAMES_SHOWN).join(', ') + (hidden > 0 ? ` and ${hidden} more` : '')
}

/** A sentence as the reason that follows "PATH: ". */
export function asReason(sentence: string): string {
  return sentence.charAt(0).toLowerCase() + sentence.slice(1).replace(/\.$/, '')
}
