import {
  type Node,
  type NodeHandle,
  type OnConnectEnd,
  Position,
  ReactFlow,
  useReactFlow,
  useViewportStore,
} from '@xyflow/react'
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react'
import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo, useRef } from 'react'
import { IconButton } from '../../../ui/Button.tsx'
import { CARD, type Layout, neighbour, type Point } from '../model/layout.ts'
import { linkProblem } from '../model/steps.ts'
import { selection } from '../saved.ts'
import { Backdrop } from './Backdrop.tsx'
import { useCamera, useFar, ZOOM } from './camera.ts'
import { LabelCard } from './LabelCard.tsx'
import { useScene } from './scene.ts'

export interface Editing {
  /** Called for a link that must be refused, too. */
  link(from: string, to: string): void
  add(under?: string): void
  rename(id: string): void
  /** Deletes the selected label or link. */
  remove(): void
  menu(id: string, at: Point): void
}

const NODE_TYPES = { label: LabelCard }
const NO_NODES: Node[] = []
const MOVE_KEYS = 'Arrow keys move between labels.'
const EDIT_KEYS = 'N adds one below, F2 renames and Delete deletes. Tab leads to its links.'
const ARROWS: Record<string, Point> = {
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
}

/** Given in advance, so that a card out of view need not be drawn to be measured. */
const HANDLES: NodeHandle[] = [
  { type: 'target', position: Position.Top, x: 0, y: 0, ...CARD },
  { type: 'source', position: Position.Bottom, x: CARD.width / 2, y: CARD.height },
]

function nodesOf({ centres }: Layout): Node[] {
  return Array.from(centres, ([id, { x, y }]) => ({
    id,
    type: 'label',
    data: {},
    position: { x: x - CARD.width / 2, y: y - CARD.height / 2 },
    ...CARD,
    measured: CARD,
    handles: HANDLES,
  }))
}

/** Pan, zoom, select, and draw links, by mouse or keyboard. */
export function Canvas({ editing }: { editing?: Editing }): ReactNode {
  const scene = useScene()
  const { graph, layout, focus, forest } = scene
  const flow = useReactFlow()
  const camera = useCamera(scene)
  const frame = useRef<HTMLDivElement>(null)
  const far = useFar(scene)
  const small = useViewportStore(({ transform: [, , zoom] }) =>
    zoom < ZOOM.large ? 'very' : zoom < ZOOM.detailed && 'a little',
  )
  const nodes = useMemo(() => nodesOf(layout), [layout])
  const selected = focus?.kind === 'label' ? focus.id : undefined
  const prefix = forest ? 'plan' : 'label'

  const select = (id?: string): void => selection.set(id === undefined ? null : { kind: 'label', id })
  const zoomBy = (factor: number): void => {
    camera.release()
    void flow.zoomTo(flow.getZoom() * factor)
  }
  const tileAt = ({ clientX, clientY }: MouseEvent): string | undefined => {
    const at = flow.screenToFlowPosition({ x: clientX, y: clientY })
    const covers = ({ x, y }: Point): boolean =>
      Math.abs(x - at.x) <= CARD.width / 2 && Math.abs(y - at.y) <= CARD.height / 2
    return [...layout.centres].find(([, centre]) => covers(centre))?.[0]
  }

  const onConnectEnd: OnConnectEnd = (event, { fromNode, toNode }) => {
    if (!fromNode) return
    if (toNode && toNode.id !== fromNode.id) editing?.link(fromNode.id, toNode.id)
    else if (frame.current?.contains(event.target as Element)) editing?.add(fromNode.id)
  }

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    const { key } = event
    const arrow = ARROWS[key]
    if (arrow)
      select(selected ? (neighbour(layout, selected, arrow) ?? selected) : [...layout.centres.keys()][0])
    else if (key === 'Escape') select()
    else if (key === '+' || key === '=' || key === '-') zoomBy(key === '-' ? 1 / 1.4 : 1.4)
    else if (key === '0') camera.fit()
    else if (key === 'n' || key === 'Insert') editing?.add(selected)
    else if (key === 'Delete' || key === 'Backspace') editing?.remove()
    else if (selected && (key === 'F2' || key === 'Enter')) editing?.rename(selected)
    else if (selected && (key === 'ContextMenu' || (key === 'F10' && event.shiftKey))) {
      const box = document.getElementById(`${prefix}-${selected}`)?.getBoundingClientRect()
      if (box) editing?.menu(selected, { x: box.left, y: box.bottom })
    } else return
    event.preventDefault()
  }

  return (
    <div className="diagram-canvas" data-small={small || undefined}>
      <ReactFlow
        ref={frame}
        aria-label={forest ? 'Forest of labels' : 'Diagram of labels'}
        aria-description={editing ? `${MOVE_KEYS} ${EDIT_KEYS}` : MOVE_KEYS}
        aria-activedescendant={selected && !far ? `${prefix}-${selected}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={() => frame.current?.focus()}
        nodes={far ? NO_NODES : nodes}
        nodeTypes={NODE_TYPES}
        defaultViewport={{ x: 0, y: 0, zoom: ZOOM.least }}
        minZoom={ZOOM.least}
        maxZoom={ZOOM.most}
        onlyRenderVisibleElements
        nodesDraggable={false}
        nodesFocusable={false}
        elementsSelectable={false}
        disableKeyboardA11y
        connectOnClick={false}
        connectionDragThreshold={0}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        selectionKeyCode={null}
        panActivationKeyCode={null}
        // The app opens no web pages, so the link would be dead.
        proOptions={{ hideAttribution: true }}
        isValidConnection={({ source, target }) => !linkProblem(graph, source, target)}
        onConnectEnd={onConnectEnd}
        onMove={(event) => event && camera.release()}
        onPaneClick={(event) => select(tileAt(event))}
        onNodeClick={(_, { id }) => select(id)}
        onNodeDoubleClick={(_, { id }) => editing?.rename(id)}
        onNodeContextMenu={(event, { id }) => {
          event.preventDefault()
          select(id)
          editing?.menu(id, { x: event.clientX, y: event.clientY })
        }}
      >
        <Backdrop far={far} onFocus={selection.set} />
      </ReactFlow>
      <div className="diagram-zoom">
        <IconButton size="small" icon={ZoomOut} label="Zoom out" onPress={() => zoomBy(1 / 1.4)} />
        <IconButton size="small" icon={ZoomIn} label="Zoom in" onPress={() => zoomBy(1.4)} />
        <IconButton size="small" icon={Maximize} label="Show everything" onPress={camera.fit} />
      </div>
    </div>
  )
}
