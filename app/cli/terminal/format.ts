import { counted as count, grouped as number, sized as size } from '../../../shared/wording.ts'

export { count, number, size }

export function duration(seconds: number): string {
  const whole = Math.ceil(seconds)
  if (whole < 100) return `${whole} s`
  const minutes = Math.round(whole / 60)
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** Local time to the minute. */
export function time(iso: string): string {
  const date = new Date(iso)
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000)
  return (local.toJSON() ?? iso).replace(/T(\d\d:\d\d).*/, ' $1')
}

/** At most `most` names, then how many more there are. */
export function names(list: readonly string[], most = Infinity): string {
  if (list.length === 0) return 'none'
  if (list.length <= most) return list.join(', ')
  return `${list.slice(0, most).join(', ')} and ${number(list.length - most)} more`
}

/** An argument for a suggested command, quoted so that a shell takes it as it is. */
export function argument(text: string): string {
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(text) ? text : `"${text}"`
  return /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`
}

/** A heading and its indented lines after a blank line, or nothing when there are no lines. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', heading, ...lines.map((line) => `  ${line}`)]
}
