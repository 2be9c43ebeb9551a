/** Finding typed text, whatever its letter case, accents, quotation marks and line breaks. */

const BEYOND_ASCII = /[^\0-\x7f]/gu
/** Accents, the vowel points of Hebrew and Arabic, and characters of no width. */
const SILENT = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u0652]|\p{Default_Ignorable_Code_Point}/gu
/** What Unicode does not take apart, and how people type it. */
const TYPED_AS = new Map(
  Object.entries({
    ss: 'ß',
    ae: 'æ',
    oe: 'œ',
    o: 'ø',
    l: 'ł',
    d: 'đð',
    i: 'ı',
    σ: 'ς',
    "'": '‘’‚ʼ',
    '"': '“”„',
    '-': '‐‒–—−',
  }).flatMap(([typed, characters]) => [...characters].map((character) => [character, typed] as const)),
)
const foldings = new Map<string, string>()

function foldOne(character: string): string {
  let folded = foldings.get(character)
  if (folded === undefined) {
    const bare = character.normalize('NFKD').toLowerCase().replace(SILENT, '')
    foldings.set(character, (folded = [...bare].map((each) => TYPED_AS.get(each) ?? each).join('')))
  }
  return folded
}

/** Works character by character, so that `unfolder` can find the way back. */
export function fold(text: string): string {
  return text.replace(BEYOND_ASCII, foldOne).toLowerCase()
}

/** Drops the record of which characters have been met. */
export function forgetFoldings(): void {
  foldings.clear()
}

/** A pattern for folded text, or undefined if nothing was typed. A word may be hyphenated at the end of a line. */
export function patternOf(typed: string): RegExp | undefined {
  const words = fold(typed).split(/\s+/).filter(Boolean)
  const spelt = (word: string): string =>
    [...word]
      .map((character) => (character === '-' ? '-\\n?' : character.replace(/[$()*+./?[\\\]^{|}]/, '\\$&')))
      .join('(?:-\\n)?')
  return words.length > 0 ? new RegExp(words.map(spelt).join('\\s+'), 'g') : undefined
}

/** Turns places in the folded text into places in `text`. They must be asked for in rising order. */
function unfolder(text: string): (place: number, isEnd: boolean) => number {
  const others = text.matchAll(BEYOND_ASCII)
  let [next, gain] = [others.next().value, 0]
  return (place, isEnd) => {
    for (; next; next = others.next().value) {
      const [start, length] = [next.index + gain, foldOne(next[0]).length]
      if (place < start + length)
        return place > start ? next.index + (isEnd ? next[0].length : 0) : place - gain
      gain += length - next[0].length
    }
    return place - gain
  }
}

export function* matchesIn(
  text: string,
  pattern: RegExp,
  folded = fold(text),
): Generator<[start: number, end: number]> {
  let unfold: ReturnType<typeof unfolder> | undefined
  for (const { index, 0: match } of folded.matchAll(pattern)) {
    unfold ??= unfolder(text)
    yield [unfold(index, false), unfold(index + match.length, true)]
  }
}

const [BEFORE, AFTER, LONGEST_MATCH] = [40, 100, 1000]

/** One line around a match, cut between words where there are any, and the match's place in it. */
export function excerptOf(
  text: string,
  [start, end]: [number, number],
): { excerpt: string; match: [number, number] } {
  const inOneLine = (from: number, to: number): string =>
    text.slice(Math.max(0, from), to).replace(/\s+/g, ' ').toWellFormed()
  let [before, after] = [inOneLine(start - BEFORE, start), inOneLine(end, end + AFTER)]
  before = start > BEFORE ? `…${before.replace(/^\S* /, '')}` : before.trimStart()
  after = end + AFTER < text.length ? `${after.replace(/ \S*$/, '')}…` : after.trimEnd()
  const match = inOneLine(start, end).slice(0, LONGEST_MATCH)
  return { excerpt: before + match + after, match: [before.length, before.length + match.length] }
}

/** Puts "file 9" before "file 10": each number is preceded by its length. */
export function ordering(plainText: string): string {
  return plainText.replace(
    /0*(\d{1,40})/g,
    (_, digits: string) => `0${String.fromCharCode(48 + digits.length)}${digits}`,
  )
}
