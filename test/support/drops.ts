/** Drops from the system, in Chromium and Electron. */

export async function dropFiles(devtools, point: { x: number; y: number }, files: string[]) {
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', {
      type,
      ...point,
      data: { items: [], files, dragOperationsMask: 1 },
    })
}

/** `dropFiles` makes two `dragover` events. */
export const MOMENTS_OF_A_DROP = [1, 2]

/** Runs in the page. It covers the window with an element that goes at that `dragover`, as "Loading" does when rows come. */
export function coverUntil(moment: number) {
  const cover = document.body.appendChild(document.createElement('div'))
  Object.assign(cover.style, { position: 'fixed', inset: 0, zIndex: 9999 })
  cover.addEventListener('dragover', () => --moment === 0 && cover.remove())
}
