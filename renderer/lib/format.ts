const UNITS = ['KB', 'MB', 'GB', 'TB', 'PB']
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })
const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' })

/** "1 file", "1,200 files". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`
}

export function formatBytes(bytes: number): string {
  if (bytes < 999.5) return plural(Math.round(bytes), 'byte')
  let [value, unit] = [bytes / 1000, 0]
  while (value >= 999.5 && unit < UNITS.length - 1) [value, unit] = [value / 1000, unit + 1]
  return `${value.toLocaleString(undefined, { maximumFractionDigits: value < 100 ? 1 : 0 })} ${UNITS[unit]}`
}

/** Takes ISO time or milliseconds. A file's time may be out of any calendar's range. */
export function formatDate(time: string | number, format = dates): string {
  const date = new Date(time)
  return Number.isNaN(date.getTime()) ? 'Unknown' : format.format(date)
}

export function formatDay(time: string | number): string {
  return formatDate(time, days)
}

export function formatDuration(seconds: number): string {
  if (seconds <= 59) return plural(Math.ceil(seconds), 'second')
  const minutes = Math.round(seconds / 60)
  return minutes < 90 ? plural(minutes, 'minute') : plural(Math.round(minutes / 60), 'hour')
}

/** "A, B and 3 more". */
export function formatList(names: readonly string[], most = 5): string {
  const shown =
    names.length > most
      ? [...names.slice(0, most - 1), `${(names.length - most + 1).toLocaleString()} more`]
      : names
  return new Intl.ListFormat('en-GB').format(shown)
}
