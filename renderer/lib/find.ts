/** Finding text in what is drawn. The matches are painted over it, so the elements stay as React made them. */
import { type RefObject, useEffect, useEffectEvent, useMemo, useState } from 'react'
import { BLOCK_TAGS } from '../../shared/documents.ts'
import { matchesIn, patternOf } from '../../shared/matching.ts'

const MOST_IN_A_PART = 5000
const BREAKS = new Set([...BLOCK_TAGS, 'dd', 'th'].map((tag) => tag.toUpperCase()))

/** For a view that draws only some of its parts, each in an element with `data-part`. */
export interface Parts {
  /** Undefined while they are being read. */
  texts: readonly string[] | undefined
  reveal(part: number): void
}

function matchesOf(text: string, pattern: RegExp): [number, number][] {
  const found: [number, number][] = []
  for (const match of matchesIn(text, pattern)) if (found.push(match) === MOST_IN_A_PART) break
  return found
}

function rangesIn(root: Element, pattern: RegExp): Range[] {
  const nodes: { node: Node; start: number }[] = []
  let text = ''
  const walk = (node: Node): void => {
    if (node instanceof Text) {
      nodes.push({ node, start: text.length })
      text += node.data
    } else if (node instanceof HTMLElement && !('unsearched' in node.dataset)) {
      if (BREAKS.has(node.tagName) && node.tagName !== 'BR') text += '\n'
      node.childNodes.forEach(walk)
      if (BREAKS.has(node.tagName)) text += '\n'
    }
  }
  walk(root)
  let at = 0
  const point = (place: number, inside: number): [Node, number] => {
    while ((nodes[at + 1]?.start ?? Infinity) <= inside) at++
    const { node, start } = nodes[at]!
    return [node, Math.min(place - start, node.textContent!.length)]
  }
  return matchesOf(text, pattern).map(([start, end]) => {
    const range = new Range()
    range.setStart(...point(start, start))
    range.setEnd(...point(end, end - 1))
    return range
  })
}

function paint(name: string, ranges: Range[]): void {
  // An older browser still counts the matches, and goes to each.
  if ('highlights' in CSS)
    CSS.highlights.set(
      name,
      ranges.reduce((all, range) => (all.add(range), all), new Highlight()),
    )
}

function scrollTo(range: Range): void {
  const scroller = range.startContainer.parentElement?.closest('[role=document]')
  if (!scroller) return
  const [box, view] = [range.getBoundingClientRect(), scroller.getBoundingClientRect()]
  const off = (from: number, to: number, start: number, size: number): number =>
    from < start + size / 8 || to > start + (7 * size) / 8 ? from - start - size / 3 : 0
  scroller.scrollBy(
    off(box.left, box.right, view.left, view.width),
    off(box.top, box.bottom, view.top, view.height),
  )
}

export interface Finding {
  /** Undefined while nothing is looked for, or the text is being read. */
  total: number | undefined
  /** From 0. */
  current: number
  step(by: 1 | -1): void
}

/** Without `parts`, all of the text is drawn, in one element with `data-part`. */
export function useFind(frame: RefObject<HTMLElement | null>, typed: string, parts?: Parts): Finding {
  const pattern = useMemo(() => patternOf(typed), [typed])
  const [drawn, setDrawn] = useState(0)
  const [steps, setSteps] = useState({ pattern, count: 0 })
  const texts = parts?.texts
  const inTexts = useMemo(
    () => pattern && texts?.map((text) => matchesOf(text, pattern).length),
    [pattern, texts],
  )
  const counts = parts ? inTexts : pattern && [drawn]
  const total = counts?.reduce((sum, count) => sum + count, 0)
  const taken = steps.pattern === pattern ? steps.count : 0
  const current = total ? ((taken % total) + total) % total : 0
  let [part, nth] = [0, current]
  while (total && nth >= counts![part]!) nth -= counts![part++]!
  const hasMatch = Boolean(total)

  const reveal = useEffectEvent(() => parts?.reveal(part))
  useEffect(() => {
    const root = frame.current
    if (!root || !pattern) return
    if (hasMatch) reveal()
    let hasScrolled = false
    function draw(): void {
      const found = [...root!.querySelectorAll<HTMLElement>('[data-part]')].map((element) => ({
        number: Number(element.dataset.part),
        ranges: rangesIn(element, pattern!),
      }))
      const ranges = found.find(({ number }) => number === part)?.ranges ?? []
      const chosen = ranges[nth] ?? ranges.at(-1)
      setDrawn(ranges.length)
      paint(
        'match',
        found.flatMap((each) => each.ranges),
      )
      paint('current-match', chosen ? [chosen] : [])
      if (chosen && !hasScrolled) scrollTo(chosen)
      hasScrolled ||= chosen !== undefined
    }
    draw()
    const observer = new MutationObserver(draw)
    observer.observe(root, { childList: true, subtree: true })
    return () => {
      observer.disconnect()
      for (const name of ['match', 'current-match']) paint(name, [])
    }
  }, [frame, pattern, part, nth, hasMatch, taken])

  return { total, current, step: (by) => setSteps({ pattern, count: taken + by }) }
}
