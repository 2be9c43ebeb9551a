/** Drag events for a whole window: the app's, its preload script's and the reader's page's. */

/**
 * Browsers end a drag on the element that was last under the pointer. If that has left the page
 * meanwhile, as "Loading" does when rows come, the event never reaches the window, so it is heard there too.
 */
export function hearDragEnd(
  type: 'drop' | 'dragleave',
  listener: (event: DragEvent) => unknown,
  options: Pick<AddEventListenerOptions, 'capture' | 'signal'> = {},
): void {
  const stranded = (event: Event): unknown =>
    event.composedPath().includes(window) || listener(event as DragEvent)
  window.addEventListener(type, listener, options)
  for (const sighting of ['dragenter', 'dragover'] as const)
    window.addEventListener(
      sighting,
      ({ target }) => target?.addEventListener(type, stranded, options),
      options,
    )
}
