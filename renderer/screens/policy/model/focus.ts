/** What is selected in the diagram, and what that lights up. */
import { above, below, type Graph } from './graph.ts'

export type Focus = { kind: 'label' | 'person'; id: string } | { kind: 'link'; id: string; to: string }

/** `lit` is read by the selection, `reader` reads it, and `dim` has nothing to do with it. */
export type Shade = 'plain' | 'lit' | 'reader' | 'dim'

export interface Lighting {
  label(id: string): Shade
  link(from: string, to: string): Shade
}

/** Undo, or a change on another screen, may have taken away what was selected. */
export function stillThere(graph: Graph, focus: Focus | null): Focus | null {
  if (focus?.kind === 'link') return graph.labels.get(focus.id)?.reads.includes(focus.to) ? focus : null
  return focus && (focus.kind === 'label' ? graph.labels : graph.people).has(focus.id) ? focus : null
}

export function lightingOf(graph: Graph, focus: Focus | null): Lighting {
  if (!focus) return { label: () => 'plain', link: () => 'plain' }
  if (focus.kind === 'link') {
    return {
      label: (id) => (id === focus.id || id === focus.to ? 'lit' : 'plain'),
      link: (from, to) => (from === focus.id && to === focus.to ? 'lit' : 'plain'),
    }
  }
  const isPerson = focus.kind === 'person'
  const read = below(graph, isPerson ? graph.people.get(focus.id)!.labels : [focus.id])
  const readers = isPerson ? new Set() : above(graph, focus.id)
  return {
    label: (id) => (read.has(id) ? 'lit' : readers.has(id) ? 'reader' : 'dim'),
    link: (from, to) => (read.has(from) ? 'lit' : readers.has(to) ? 'reader' : 'dim'),
  }
}
