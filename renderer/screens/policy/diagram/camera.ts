import { getViewportForBounds, useReactFlow, useViewportStore } from '@xyflow/react'
import { useEffect, useEffectEvent, useRef } from 'react'
import { boundsOf, CARD, type Point } from '../model/layout.ts'
import type { Scene } from './scene.ts'

export const ZOOM = {
  least: 0.01,
  most: 1.6,
  fitted: 1.15,
  readable: 0.35,
  large: 0.62,
  detailed: 0.8,
  close: 0.85,
}
const MARGIN = { x: '20px', top: '24px', bottom: '44px' } as const

const MOST_SMALL_CARDS = 100

/** Whether a large diagram is seen from so far that plain tiles stand in for its cards. */
export function useFar({ graph }: Scene): boolean {
  const tiny = useViewportStore(({ width, transform }) => width === 0 || transform[2] < ZOOM.readable)
  return tiny && graph.labels.size > MOST_SMALL_CARDS
}

export interface Camera {
  /** Shows everything, and goes on doing so as the diagram or the window changes. */
  fit(): void
  /** The user has moved the view, which now stays where it is. */
  release(): void
}

/** Keeps the diagram, or else the selection, in view. */
export function useCamera({ layout, focus, lighting }: Scene): Camera {
  const flow = useReactFlow()
  const width = useViewportStore((state) => state.width)
  const height = useViewportStore((state) => state.height)
  const fitting = useRef(true)

  const viewOf = (centres: Iterable<Point>): Point & { zoom: number } =>
    getViewportForBounds(boundsOf(centres), width, height, ZOOM.least, ZOOM.fitted, MARGIN)

  function aim(): void {
    if (width === 0 || height === 0) return
    let view = fitting.current ? viewOf(layout.centres.values()) : flow.getViewport()
    const shows = ({ x, y }: Point): boolean =>
      view.zoom >= ZOOM.readable &&
      Math.abs(x * view.zoom + view.x - width / 2) <= (width - CARD.width * view.zoom) / 2 &&
      Math.abs(y * view.zoom + view.y - height / 2) <= (height - CARD.height * view.zoom) / 2

    if (focus?.kind === 'person') {
      const lit = [...layout.centres]
        .filter(([id]) => lighting.label(id) === 'lit')
        .map(([, centre]) => centre)
      if (!lit.every(shows)) view = viewOf(lit)
    } else if (focus?.kind === 'label' && !shows(layout.centres.get(focus.id)!)) {
      const { x, y } = layout.centres.get(focus.id)!
      const zoom = view.zoom < ZOOM.readable ? ZOOM.close : view.zoom
      view = { x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom }
      fitting.current = false
    }
    void flow.setViewport(view)
  }

  const follow = useEffectEvent(aim)
  useEffect(() => follow(), [layout, focus, width, height])

  return {
    fit() {
      fitting.current = true
      void flow.setViewport(viewOf(layout.centres.values()))
    },
    release: () => void (fitting.current = false),
  }
}
