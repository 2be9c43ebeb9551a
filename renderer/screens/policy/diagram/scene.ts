import { createContext, use } from 'react'
import type { Focus, Lighting } from '../model/focus.ts'
import type { Graph } from '../model/graph.ts'
import type { Layout } from '../model/layout.ts'
import type { Saved } from '../saved.ts'

/** Everything that the parts of a diagram draw from. */
export interface Scene {
  graph: Graph
  saved: Saved
  layout: Layout
  focus: Focus | null
  lighting: Lighting
  /** Labels whose secrets the selected person holds. */
  secrets: ReadonlySet<string>
  /** In the plan view, each label's parent in the forest. */
  forest?: ReadonlyMap<string, string | null>
  editable: boolean
}

export const SceneContext = createContext<Scene | null>(null)

export function useScene(): Scene {
  return use(SceneContext)!
}
