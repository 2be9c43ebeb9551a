/** The one window, which comes back where it was left. */
import { join } from 'node:path'
import { app, BrowserWindow, Menu, nativeTheme, type Rectangle, screen, type Session } from 'electron'
import { z } from 'zod'
import { APP_ORIGIN } from './csp.ts'
import { Stored } from './stored.ts'

const placeSchema = z.object({
  x: z.int().optional(),
  y: z.int().optional(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
})

/** The screen that the window was on may be gone or smaller. */
function fitToScreen({ x, y, width, height }: z.infer<typeof placeSchema>): Partial<Rectangle> {
  const placed = x !== undefined && y !== undefined
  const area = (placed ? screen.getDisplayMatching({ x, y, width, height }) : screen.getPrimaryDisplay())
    .workArea
  const size = { width: Math.min(width, area.width), height: Math.min(height, area.height) }
  if (!placed) return size
  return {
    ...size,
    x: Math.max(area.x, Math.min(x, area.x + area.width - size.width)),
    y: Math.max(area.y, Math.min(y, area.y + area.height - size.height)),
  }
}

export function createWindow(session: Session, preload: string, icon: string): BrowserWindow {
  const file = join(app.getPath('userData'), 'window.json')
  const place = new Stored(file, placeSchema, { width: 1280, height: 800, maximized: false })
  const window = new BrowserWindow({
    ...fitToScreen(place.value),
    minWidth: 860,
    minHeight: 560,
    show: false,
    title: 'Keygrove',
    icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#121715' : '#f6f8f6',
    webPreferences: {
      session,
      preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  })

  window.once('ready-to-show', () => {
    if (place.value.maximized) window.maximize()
    window.show()
  })
  window.on('close', () => {
    try {
      place.update({ ...window.getNormalBounds(), maximized: window.isMaximized() })
    } catch {
      // A full disk must not keep the window open.
    }
  })
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const)
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window })
  })
  return window
}

export function loadPage(window: BrowserWindow): Promise<void> {
  return window.loadURL(`${APP_ORIGIN}/index.html`)
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
}
