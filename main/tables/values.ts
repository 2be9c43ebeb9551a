/** What the cells of a staff list say, other than names and labels. */
import { type Meaning, plain } from './headings.ts'

const YES = /^(x|1|y|yes|true|j|ja|wahr|oui|vrai|s[ií]|verdadero|[✓✔√☑☒✅●•]\ufe0f?)$/i
const NO = /^(|0|n|no|false|nein|falsch|non|faux|falso|[-–—☐])$/i
const ERROR = /^(#(N\/[AD]|NV|[¡¿]?[A-ZÀ-Ü/0]+[!?]|#{2,})|Err:\d{3})$/
const GONE =
  /^(suspend|archiv|inactiv|inactif|disabled|deactivated|blocked|deleted|terminated|former|left$|leaver|resigned|retired|notactive|inaktiv|gesperrt|deaktiviert|ausge(schieden|treten)|gekundigt|ehemalig|desactiv|bloque|sorti|parti$|baja|debaja|deshabilitad)/
const ACCOUNT_DISABLED_FLAG = 2

/** Undefined for a cell that says neither. */
export function tick(cell: string): boolean | undefined {
  return YES.test(cell) ? true : NO.test(cell) ? false : undefined
}

/** A spreadsheet's error, as it comes out in CSV. */
export function isError(cell: string): boolean {
  return ERROR.test(cell)
}

/** 03/04/2026 has two readings, and is past if either is. */
function isPast(cell: string): boolean {
  const [a = NaN, b = NaN, c = NaN] =
    /^(\d{1,4})\D(\d{1,2})\D(\d{1,4})/.exec(cell)?.slice(1).map(Number) ?? []
  const year = c < 100 ? 2000 + c : c
  const readings =
    a > 31
      ? [[a, b, c]]
      : cell.includes('/')
        ? [
            [year, b, a],
            [year, a, b],
          ]
        : [[year, b, a]]
  // Some systems write "never" as a day before 1970.
  return readings.some(
    ([y, month, day]) => y! > 1970 && month! <= 12 && Date.UTC(y!, month! - 1, day) <= Date.now(),
  )
}

/** For each kind of column that can say so, whether a cell says that the person has gone. */
export const SAYS_DISABLED: Partial<Record<Meaning, (cell: string) => boolean>> = {
  enabled: (cell) => cell !== '' && (tick(cell) === false || GONE.test(plain(cell))),
  disabled: (cell) => tick(cell) === true,
  status: (cell) => GONE.test(plain(cell)),
  accountControl: (cell) => (Number(cell) & ACCOUNT_DISABLED_FLAG) !== 0 || /accountdisable/i.test(cell),
  leavingDate: isPast,
}

const PART = /(?:^|[;\n])\s*\{?(?:CN|OU)=((?:\\.|[^,;\n\\])*)/gi
const UNIT = /,OU=((?:\\.|[^,\\])*)/gi

/** The groups in `CN=Finance,OU=Groups,DC=example`, or the unit in `/Finance`, one on a line. */
export function groupNames(cell: string, meaning: Meaning | undefined): string {
  if (!/^\{?(CN|OU)=/i.test(cell)) return cell.replace(/^\//, '')
  const found = meaning === 'directoryPath' ? [...cell.matchAll(UNIT)].slice(0, 1) : [...cell.matchAll(PART)]
  return found.map(([, name]) => name!.replace(/\\(.)/g, '$1')).join('\n')
}
