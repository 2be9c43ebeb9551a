/** Where each label stands in the diagram: readers above what they read. */
import { graphlib, layout as runDagre } from '@dagrejs/dagre'
import { backlinksOf, depthsOf, type Graph } from './graph.ts'

export interface Point {
  x: number
  y: number
}

export interface Layout {
  /** The middle of each label's card. */
  centres: Map<string, Point>
  /** Where a link, by `linkKey`, passes between the cards of the rows that it skips. */
  bends: Map<string, Point[]>
}

export const CARD = { width: 196, height: 88 }
const GAP = { x: 28, y: 56 }
const PITCH = { x: CARD.width + GAP.x, y: CARD.height + GAP.y }
/** Labels plus rows crossed by links. Dagre's time grows steeply with it, to seconds at 500 labels. */
const DAGRE_BUDGET = 120
const SHORTEST_WRAP = 7
const LONGEST_STAGGERED = 30
const NARROWER = [8, 7, 6, 5, 4, 3]
const MOST_NARROWED = 60
const LEGIBLE_ZOOM = 0.5
const SWEEPS = 4
/** A link that skips more lines than this runs straight, behind the cards. */
const MOST_BENDS = 30

export const linkKey = (from: string, to: string): string => JSON.stringify([from, to])

/** Routes long links round the cards. Nodes are numbered, since an id could be any text. */
function routed(graph: Graph): Layout {
  const numbers = new Map([...graph.labels.keys()].map((id, index) => [id, `n${index}`]))
  const drawing = new graphlib.Graph().setGraph({ nodesep: GAP.x, ranksep: GAP.y })
  const links = [...graph.labels.values()].flatMap(({ id, reads }) => reads.map((to) => [id, to] as const))
  for (const node of numbers.values()) drawing.setNode(node, { ...CARD })
  for (const [from, to] of links) drawing.setEdge(numbers.get(from)!, numbers.get(to)!, {})
  runDagre(drawing)

  const centres = new Map<string, Point>()
  for (const [id, node] of numbers) centres.set(id, { x: drawing.node(node).x, y: drawing.node(node).y })
  const rows = new Set([...centres.values()].map(({ y }) => y))
  const bends = new Map<string, Point[]>()
  for (const [from, to] of links) {
    const points: Point[] = drawing.edge(numbers.get(from)!, numbers.get(to)!).points
    bends.set(
      linkKey(from, to),
      points.slice(1, -1).filter(({ y }) => rows.has(y)),
    )
  }
  return { centres, bends }
}

/** Sorts each row by where its neighbours stand, downwards and upwards in turn, so that few links cross. */
function untangle(graph: Graph, rows: string[][]): void {
  const place = new Map<string, number>()
  const note = (row: string[]): void => row.forEach((id, index) => place.set(id, (index + 0.5) / row.length))
  rows.forEach(note)
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const down = sweep % 2 === 0
    for (const row of down ? rows : rows.toReversed()) {
      for (const id of row) {
        const others = down ? backlinksOf(graph, id).parents : graph.labels.get(id)!.reads
        if (others.length > 0)
          place.set(id, others.reduce((sum, each) => sum + place.get(each)!, 0) / others.length)
      }
      note(row.sort((a, b) => place.get(a)! - place.get(b)!))
    }
  }
}

/** Cards side by side. `left` is the middle of the first. */
interface Line {
  ids: string[]
  left: number
}

/** A wide row becomes two lines, staggered so that links run straight between the cards; a wider one, a block. */
function linesOf(row: string[], widest: number, isStrict: boolean): Line[] {
  if (row.length > widest && row.length <= (isStrict ? 2 * widest - 1 : LONGEST_STAGGERED)) {
    return [0, 1].map((line) => ({
      ids: row.filter((_, at) => at % 2 === line),
      left: ((line - (row.length - 1) / 2) * PITCH.x) / 2,
    }))
  }
  const count = row.length > widest ? Math.ceil(row.length / ((isStrict ? 1 : 0.6) * widest)) : 1
  const edge = (line: number): number => Math.ceil((line * row.length) / count)
  return Array.from({ length: count }, (_, line) => {
    const ids = row.slice(edge(line), edge(line + 1))
    return { ids, left: ((1 - ids.length) * PITCH.x) / 2 }
  })
}

/** Leads each link down the gaps between the cards that it passes, so that it never seems to start at one. */
function throughGaps(graph: Graph, lines: Line[], centres: Layout['centres']): Layout['bends'] {
  const bends: Layout['bends'] = new Map()
  for (const { id, reads } of graph.labels.values()) {
    for (const to of reads) {
      const [start, end] = [centres.get(id)!, centres.get(to)!]
      const [first, last] = [start.y / PITCH.y + 1, end.y / PITCH.y]
      if (last === first || last - first > MOST_BENDS) continue
      const outer = Math.abs(start.x) > Math.abs(end.x) ? start.x : end.x
      const gaps = lines.slice(first, last).map(({ left }, at) => {
        const before = Math.floor((outer - Math.sign(outer) - left) / PITCH.x)
        return { x: left + (before + 0.5) * PITCH.x, y: (first + at) * PITCH.y }
      })
      bends.set(linkKey(id, to), gaps)
    }
  }
  return bends
}

/** Centred rows, in time that is nearly linear. With `most`, no line is wider than that many cards. */
function stacked(graph: Graph, rows: string[][], most?: number): Layout {
  untangle(graph, rows)
  const widest = most ?? Math.max(SHORTEST_WRAP, 2 * Math.sqrt(graph.labels.size))
  const lines = rows.flatMap((row) => linesOf(row, widest, most !== undefined))
  const centres = new Map<string, Point>()
  for (const [down, { ids, left }] of lines.entries()) {
    ids.forEach((id, at) => centres.set(id, { x: left + at * PITCH.x, y: down * PITCH.y }))
  }
  return { centres, bends: throughGaps(graph, lines, centres) }
}

/** The tidiest first, and then ever narrower ones for a small window. */
export function layoutsOf(graph: Graph): Layout[] {
  const depths = depthsOf(graph)
  const rows: string[][] = []
  let [cost, skips] = [graph.labels.size, false]
  for (const { id, reads } of graph.labels.values()) {
    ;(rows[depths.get(id)!] ??= []).push(id)
    for (const to of reads) {
      const span = depths.get(to)! - depths.get(id)!
      cost += span
      skips ||= span > 1
    }
  }
  // Where no link skips a row, centred rows are tidier than dagre's.
  const tidiest = skips && cost <= DAGRE_BUDGET ? routed(graph) : stacked(graph, rows)
  const longest = graph.labels.size <= MOST_NARROWED ? Math.max(...rows.map((row) => row.length)) : 0
  return [tidiest, ...NARROWER.filter((most) => most < longest).map((most) => stacked(graph, rows, most))]
}

/** The first in which names can be read when all of it is in view, or else the one in which they are largest. */
export function layoutFor(layouts: Layout[], room: { width: number; height: number }): Layout {
  const zooms = layouts.map(({ centres }) => {
    const { width, height } = boundsOf(centres.values())
    return Math.min(room.width / width, room.height / height, LEGIBLE_ZOOM)
  })
  return layouts[zooms.indexOf(Math.max(...zooms))]!
}

export function boundsOf(centres: Iterable<Point>): Point & { width: number; height: number } {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { x, y } of centres) {
    ;[left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x),
      Math.max(bottom, y),
    ]
  }
  return {
    x: left - CARD.width / 2,
    y: top - CARD.height / 2,
    width: right - left + CARD.width,
    height: bottom - top + CARD.height,
  }
}

/** The label that an arrow key leads to: the nearest that lies in that direction, and sideways in the same row. */
export function neighbour({ centres }: Layout, id: string, direction: Point): string | undefined {
  const from = centres.get(id)!
  let [best, least]: [string | undefined, number] = [undefined, Infinity]
  for (const [other, { x, y }] of centres) {
    const ahead = (x - from.x) * direction.x + (y - from.y) * direction.y
    if (ahead <= 0 || (direction.x !== 0 && y !== from.y)) continue
    const distance = ahead * 1000 + Math.abs(x - from.x)
    if (distance < least) [best, least] = [other, distance]
  }
  return best
}
