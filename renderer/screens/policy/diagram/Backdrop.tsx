/** What lies under the cards. Shapes that look alike share one SVG path, so thousands cost little. */
import { ViewportPortal } from '@xyflow/react'
import { type ReactNode, useMemo } from 'react'
import { useLabelStyle } from '../../../ui/label-looks.ts'
import type { Focus, Shade } from '../model/focus.ts'
import { CARD, type Layout, linkKey } from '../model/layout.ts'
import { type Scene, useScene } from './scene.ts'

/** In a denser diagram, only the links of the selected label can be clicked. */
const MOST_CLICKABLE = 300
const BACK_TO_FRONT: Shade[] = ['dim', 'plain', 'reader', 'lit']
const HALF = { x: CARD.width / 2, y: CARD.height / 2 }

interface Link {
  from: string
  to: string
  line: string
  head: string
}

function linkOf({ centres, bends }: Layout, from: string, to: string): Link {
  const end = centres.get(to)!
  let { x, y } = centres.get(from)!
  let line = `M${x} ${(y += HALF.y)}`
  const curveTo = (toX: number, toY: number): void => {
    line += `C${x} ${(y + toY) / 2} ${toX} ${(y + toY) / 2} ${toX} ${toY}`
  }
  for (const bend of bends.get(linkKey(from, to)) ?? []) {
    curveTo(bend.x, bend.y - HALF.y)
    ;[x, y] = [bend.x, bend.y + HALF.y]
    line += `V${y}`
  }
  curveTo(end.x, end.y - HALF.y - 9)
  return { from, to, line, head: `M${end.x} ${end.y - HALF.y - 1}l-5 -9h10z` }
}

function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return [...groups]
}

function kindOf({ forest, saved }: Scene, { from, to }: Link): string {
  if (forest) return forest.get(to) === from ? 'derives' : 'reads-only'
  return saved.graph.labels.get(from)?.reads.includes(to) ? 'reads' : 'new'
}

/** Stand-ins for the cards when those would be too small to read. */
function Tiles(): ReactNode {
  const { graph, layout, lighting, secrets } = useScene()
  const labelStyle = useLabelStyle()
  const tile = (id: string): string => {
    const { x, y } = layout.centres.get(id)!
    return `M${x - HALF.x} ${y - HALF.y}h${CARD.width}v${CARD.height}h${-CARD.width}z`
  }
  const groups = grouped(graph.labels.values(), ({ id, name }) =>
    JSON.stringify([lighting.label(id), secrets.has(id), labelStyle(name)]),
  )
  return groups.map(([key, labels]) => (
    <path
      key={key}
      className="tiles"
      d={labels.map(({ id }) => tile(id)).join('')}
      data-shade={secrets.has(labels[0]!.id) ? 'secret' : lighting.label(labels[0]!.id)}
      style={labelStyle(labels[0]!.name)}
    />
  ))
}

export function Backdrop({ far, onFocus }: { far: boolean; onFocus: (focus: Focus) => void }): ReactNode {
  const scene = useScene()
  const { graph, layout, lighting, focus, editable } = scene
  const links = useMemo(
    () => [...graph.labels.values()].flatMap(({ id, reads }) => reads.map((to) => linkOf(layout, id, to))),
    [graph, layout],
  )
  const strokes = useMemo(() => {
    const groups = grouped(links, (link) => `${kindOf(scene, link)} ${lighting.link(link.from, link.to)}`)
    return BACK_TO_FRONT.flatMap((shade) =>
      groups
        .filter(([key]) => key.endsWith(shade))
        .map(([key, group]) => (
          <g key={key} className="links" data-kind={key.split(' ')[0]} data-shade={shade}>
            <path className="line" d={group.map(({ line }) => line).join('')} />
            <path className="head" d={group.map(({ head }) => head).join('')} />
          </g>
        )),
    )
  }, [links, scene, lighting])
  const near =
    links.length <= MOST_CLICKABLE
      ? links
      : links.filter(({ from, to }) => [from, to].includes(focus?.id ?? ''))

  return (
    <ViewportPortal>
      <svg
        className="backdrop"
        data-far={far || undefined}
        data-dense={near !== links || undefined}
        aria-hidden
      >
        {strokes}
        {far && <Tiles />}
        {editable &&
          !far &&
          near.map(({ from, to, line }) => (
            <path
              key={linkKey(from, to)}
              className="link-target"
              d={line}
              onClick={(event) => {
                event.stopPropagation()
                onFocus({ kind: 'link', id: from, to })
              }}
            />
          ))}
      </svg>
    </ViewportPortal>
  )
}
