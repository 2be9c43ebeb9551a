/** The numbers that Word puts before paragraphs, such as "4.2" and "(b)". The file holds only the rules for them. */
import { pushTo } from '../../shared/lists.ts'
import { walkXml } from './office-parts.ts'

const LEVELS = 9
const MOST_SPELT = 3999
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
})

/** The `val` of each element inside a level, a list or a style, by the element's name. */
type Settings = Partial<Record<string, string>>

export interface Numbered {
  label: string
  level: number
}

function spell(number: number, format = 'decimal'): string {
  let text = format === 'decimalZero' ? String(number).padStart(2, '0') : String(number)
  if (number < 1 || number > MOST_SPELT) return text
  if (format.endsWith('Letter'))
    text = String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26))
  if (format.endsWith('Roman')) {
    text = ''
    for (const [letters, value] of ROMAN) for (; number >= value; number -= value) text += letters
  }
  return format.startsWith('upper') ? text.toUpperCase() : text
}

/** By keys such as "abstract 2", "abstract 2 0" for its first level, "list 5", "list 5 0" and "style Heading1". */
function settingsOf(parts: (Uint8Array | undefined)[]): Map<string, Settings> {
  const all = new Map<string, Settings>()
  let [owner, key] = ['', '']
  for (const part of parts.filter(Boolean))
    walkXml(part, {
      open(name, attributes) {
        const { val, ilvl, abstractNumId, numId, styleId } = attributes()
        if (name === 'abstractNum') key = owner = `abstract ${abstractNumId}`
        else if (name === 'num') key = owner = `list ${numId}`
        else if (name === 'style') key = owner = `style ${styleId}`
        else if (name === 'lvl' || name === 'lvlOverride') key = `${owner} ${ilvl}`
        else (all.get(key) ?? all.set(key, {}).get(key)!)[name] ??= val ?? ''
      },
    })
  return all
}

/** Returns the function that numbers each paragraph in turn. */
function counter(settings: Map<string, Settings>): (paragraph: Settings) => Numbered | undefined {
  const counts = new Map<string | undefined, (number | undefined)[]>()
  const restarted = new Set<string>()
  const inherited = (paragraph: Settings, name: string): string | undefined => {
    let from: Settings | undefined = { ...paragraph, basedOn: paragraph.pStyle }
    for (let steps = 0; from && from[name] === undefined && steps < 20; steps++)
      from = settings.get(`style ${from.basedOn}`)
    return from?.[name]
  }
  return (paragraph) => {
    const list = `list ${inherited(paragraph, 'numId')}`
    let abstract = settings.get(list)?.abstractNumId
    const linked = settings.get(`style ${settings.get(`abstract ${abstract}`)?.numStyleLink}`)
    if (linked) abstract = settings.get(`list ${linked.numId}`)?.abstractNumId
    const level = Number(inherited(paragraph, 'ilvl') ?? 0)
    const levelAt = (at: number): Settings => ({
      ...settings.get(`abstract ${abstract} ${at}`),
      ...settings.get(`${list} ${at}`),
    })
    const { numFmt, lvlText, startOverride, isLgl } = levelAt(level)
    if (lvlText === undefined || !(level >= 0 && level < LEVELS)) return undefined
    if (numFmt === 'bullet') return { label: '•', level }

    // Lists that share their rules count on, unless one says that it starts again.
    const count = counts.get(abstract) ?? []
    counts.set(abstract, count)
    if (startOverride !== undefined && restarted.size < restarted.add(`${list} ${level}`).size)
      count[level] = undefined
    const first = (at: number): number => Number(levelAt(at).startOverride ?? levelAt(at).start ?? 1) || 0
    for (let at = 0; at < level; at++) count[at] ??= first(at)
    count[level] = count[level] === undefined ? first(level) : count[level] + 1
    count.length = level + 1
    const label = lvlText.slice(0, 100).replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1
      const format = isLgl === undefined ? levelAt(at).numFmt : 'decimal'
      return format === 'none' ? '' : spell(count[at] ?? first(at), format)
    })
    return label ? { label, level } : undefined
  }
}

/** Only letters and digits count, which any reader of the file finds alike. */
const keyOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '')

/** Returns the function that gives each paragraph its number, by its text. It must be asked in the document's order. */
export function paragraphNumbers(
  parts: Map<string, Uint8Array>,
  main: Uint8Array,
): (text: string) => Numbered | undefined {
  if (!parts.has('word/numbering.xml')) return () => undefined
  const numberOf = counter(settingsOf([parts.get('word/numbering.xml'), parts.get('word/styles.xml')]))
  const byText = new Map<string, (Numbered | undefined)[]>()
  const open: { settings: Settings; text: string; isDeleted?: boolean }[] = []
  // A drawing is there twice, and a tracked change keeps what was before it.
  const isPassedOver = (name: string): boolean => ['Choice', 'pPrChange', 'moveFrom'].includes(name)
  let passing = 0
  walkXml(main, {
    open(name, attributes, parent) {
      const paragraph = open.at(-1)
      if (passing > 0 || isPassedOver(name)) passing++
      else if (name === 'p') open.push({ settings: {}, text: '' })
      else if (paragraph && name === 'del' && parent === 'rPr') paragraph.isDeleted = true
      else if (paragraph && ['pStyle', 'numId', 'ilvl'].includes(name))
        paragraph.settings[name] = attributes().val
    },
    close(name, text) {
      if (passing > 0) passing--
      else if (name === 't' && open.length > 0) open.at(-1)!.text += text
      else if (name === 'p') {
        const { settings, text, isDeleted } = open.pop()!
        if (!isDeleted) pushTo(byText, keyOf(text), numberOf(settings))
      }
    },
  })
  for (const numbers of byText.values()) numbers.reverse()
  return (text) => byText.get(keyOf(text))?.pop()
}
