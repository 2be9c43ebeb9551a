import '@xyflow/react/dist/base.css'
import './diagram.css'
import { ReactFlowProvider } from '@xyflow/react'
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react'
import { type Focus, lightingOf } from '../model/focus.ts'
import type { Graph } from '../model/graph.ts'
import { layoutFor, layoutsOf } from '../model/layout.ts'
import type { Saved } from '../saved.ts'
import { Canvas, type Editing } from './Canvas.tsx'
import { Caption } from './Caption.tsx'
import { type Scene, SceneContext } from './scene.ts'

/** The camera's margins, and the caption. */
const AROUND = { x: 40, y: 110 }

interface Props {
  graph: Graph
  saved: Saved
  focus: Focus | null
  forest?: Scene['forest']
  editing?: Editing
}

/** The picture of who can read what. */
export function Diagram({ graph, saved, focus, forest, editing }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null)
  const [room, setRoom] = useState({ width: Infinity, height: Infinity })
  useLayoutEffect(() => {
    const measure = (): void => {
      const { clientWidth, clientHeight } = frame.current!
      if (clientWidth > 0) setRoom({ width: clientWidth - AROUND.x, height: clientHeight - AROUND.y })
    }
    measure()
    const observer = new ResizeObserver(measure)
    observer.observe(frame.current!)
    return () => observer.disconnect()
  }, [])
  const layout = layoutFor(
    useMemo(() => layoutsOf(graph), [graph]),
    room,
  )
  const editable = editing !== undefined
  const scene = useMemo((): Scene => {
    const secrets = new Set(focus?.kind === 'person' ? saved.secrets.get(focus.id) : [])
    return { graph, saved, layout, focus, forest, editable, secrets, lighting: lightingOf(graph, focus) }
  }, [graph, saved, layout, focus, forest, editable])

  return (
    <SceneContext value={scene}>
      <ReactFlowProvider>
        <div ref={frame} className="diagram">
          <Canvas editing={editing} />
          <Caption />
        </div>
      </ReactFlowProvider>
    </SceneContext>
  )
}
