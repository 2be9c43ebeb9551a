/** Names that a target folder can hold. */
import { utf8Length } from '#primitives'
import { markedName } from '../../shared/paths.ts'

export interface NameRules {
  /** `a` and `A` are one name. */
  foldsCase: boolean
  /** Composed and decomposed accents are one name. */
  foldsAccents: boolean
  /** Reserved characters and device names, as on Windows, FAT and exFAT. */
  windows: boolean
}

export const STRICTEST_RULES: NameRules = { foldsCase: true, foldsAccents: true, windows: true }

const MAX_NAME_LENGTH = 255
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))/i

function fits(name: string, rules: NameRules): boolean {
  if (name.length * 3 <= MAX_NAME_LENGTH) return true
  return (rules.windows && rules.foldsCase ? name.length : utf8Length(name)) <= MAX_NAME_LENGTH
}

/** The name itself if the target takes it, and otherwise the nearest that it does. */
export function safeName(name: string, rules: NameRules, mark?: number | string): string {
  if (rules.windows) {
    name = name
      .replace(/[<>:"/\\|?*\u0000-\u001f]/g, '_')
      .replace(/[. ]$/, '_')
      .replace(DEVICE, '$1_')
  }
  const marked = (plain: string): string => (mark === undefined ? plain : markedName(plain, mark))
  if (fits(marked(name), rules)) return marked(name)
  const extension = /\.[^.]{1,15}$/.exec(name)?.[0] ?? ''
  const stem = Array.from(name.slice(0, name.length - extension.length)).slice(0, MAX_NAME_LENGTH)
  const shortened = (): string => marked(`${stem.join('')}~${extension}`)
  while (!fits(shortened(), rules)) stem.pop()
  return shortened()
}

/** Equal for two names that the target might take for one. */
export function foldedName(name: string, rules: NameRules): string {
  if (rules.foldsAccents) name = name.normalize('NFC')
  return rules.foldsCase ? name.toUpperCase().toLowerCase() : name
}

/** Distinct names for the items of one folder. Those that can keep their own name choose first. */
export function distinctNames(names: readonly string[], rules: NameRules): string[] {
  const taken = new Set<string>()
  const claim = (name: string): boolean => taken.size < taken.add(foldedName(name, rules)).size
  const kept = names.map((name) => safeName(name, rules) === name && claim(name))
  let mark = 2
  return names.map((name, at) => {
    if (kept[at]) return name
    let chosen = safeName(name, rules)
    // Counting on from the last mark, after a few tries, keeps a crowd of equal names from taking squared time.
    for (let tries = 2; !claim(chosen); tries++) chosen = safeName(name, rules, tries < 10 ? tries : ++mark)
    return chosen
  })
}
