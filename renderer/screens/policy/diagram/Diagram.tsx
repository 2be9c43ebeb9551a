import '@xyflow/react/dist/base.css'
import './diagram.css'
import { ReactFlowProvider } from '@xyflow/react'
import { type ReactNode, useMemo } from 'react'
import { type Focus, lightingOf } from '../model/focus.ts'
import type { Graph } from '../model/graph.ts'
import { layOut } from '../model/layout.ts'
import type { Saved } from '../saved.ts'
import { Canvas, type Editing } from './Canvas.tsx'
import { Caption } from './Caption.tsx'
import { type Scene, SceneContext } from './scene.ts'

interface Props {
  graph: Graph
  saved: Saved
  focus: Focus | null
  forest?: Scene['forest']
  editing?: Editing
}

/** The picture of who can read what. */
export function Diagram({ graph, saved, focus, forest, editing }: Props): ReactNode {
  const layout = useMemo(() => layOut(graph), [graph])
  const editable = editing !== undefined
  const scene = useMemo((): Scene => {
    const secrets = new Set(focus?.kind === 'person' ? saved.secrets.get(focus.id) : [])
    return { graph, saved, layout, focus, forest, editable, secrets, lighting: lightingOf(graph, focus) }
  }, [graph, saved, layout, focus, forest, editable])

  return (
    <SceneContext value={scene}>
      <ReactFlowProvider>
        <div className="diagram">
          <Canvas editing={editing} />
          <Caption />
        </div>
      </ReactFlowProvider>
    </SceneContext>
  )
}
