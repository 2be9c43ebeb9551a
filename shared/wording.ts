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

export function sized(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB']
  let unit = 0
  for (; bytes >= 999.5 && unit < units.length - 1; unit++) bytes /= 1000
  return `${bytes.toFixed(unit > 0 && bytes < 99.95 ? 1 : 0)} ${units[unit]}`
}

export function leftBehindText(folders: readonly string[]): string {
  return `A decrypted file stayed in ${folders.join(' and ')}, since another app held it or its changes are not sealed yet. Close that app, then unlock Keygrove and lock it again.`
}
