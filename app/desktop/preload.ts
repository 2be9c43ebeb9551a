import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { hearDragEnd } from '../../shared/drops.ts'
import { type AppEvent, type Bridge, CHANNELS } from '../../shared/ipc/bridge.ts'

let lastDrop: ReturnType<Bridge['takeDrop']> | null = null

// Paths are read here, out of the page's reach, and only from events that the browser made:
// the page can neither send on the drop channel nor make a trusted event.
hearDragEnd(
  'drop',
  (event) => {
    if (!event.isTrusted) return
    const paths = [...(event.dataTransfer?.files ?? [])]
      .map((file) => webUtils.getPathForFile(file))
      .filter(Boolean)
    lastDrop = paths.length > 0 ? ipcRenderer.invoke(CHANNELS.drop, paths) : null
  },
  { capture: true },
)

const bridge: Bridge = {
  call: (call) => ipcRenderer.invoke(CHANNELS.call, call),
  listen(listener) {
    const forward = (_event: unknown, event: AppEvent): void => listener(event)
    ipcRenderer.on(CHANNELS.event, forward)
    return () => void ipcRenderer.off(CHANNELS.event, forward)
  },
  async takeDrop() {
    const drop = lastDrop
    lastDrop = null
    return drop ?? { ok: true, value: [] }
  },
}

contextBridge.exposeInMainWorld('keygrove', bridge)
