import { Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { AppState, Command } from '../../shared/ipc/app.ts'
import type { Desktop } from './desktop.ts'

const line: Item = { type: 'separator' }

function template(desktop: Desktop, { phase, vault }: AppState): Item[] {
  const mac = process.platform === 'darwin'
  const unlocked = phase === 'unlocked'
  const open = vault !== null
  const owner = vault?.role === 'owner'

  const item = (id: string, label: string, keys: string, enabled: boolean, click: () => unknown): Item => ({
    id,
    label,
    accelerator: keys ? `CmdOrCtrl+${keys}` : undefined,
    enabled,
    click,
  })
  const command = (command: Command, label: string, keys: string, enabled: boolean): Item =>
    item(command, label, keys, enabled, () => desktop.send({ type: 'command', command }))
  const settings = command('settings', 'Settings…', ',', unlocked)
  const help = { ...command('help', 'Keygrove Guide', '', true), accelerator: mac ? 'Cmd+?' : 'F1' }

  const macApp: Item = {
    role: 'appMenu',
    submenu: [
      { role: 'about' },
      line,
      settings,
      line,
      { role: 'hide' },
      { role: 'hideOthers' },
      line,
      { role: 'quit' },
    ],
  }
  const file: Item[] = [
    command('new-vault', 'New Vault…', 'N', unlocked),
    command('open-vault', 'Open Vault…', 'O', unlocked),
    command('open-bundle', 'Open Bundle…', 'Shift+O', unlocked),
    command('recover', 'Recover Vault…', '', unlocked),
    item('close-vault', 'Switch Vault', 'W', open, () => desktop.state.closeVault()),
    line,
    command('add-files', 'Add Files…', 'I', owner),
    command('add-folder', 'Add Folder…', 'Shift+I', owner),
    command('new-folder', 'New Folder…', 'Shift+N', owner),
    command('update', 'Update…', 'U', owner),
    command('extract', 'Extract…', 'E', open),
    open && !owner
      ? command('reply', 'Send Files Back…', '', true)
      : command('open-reply', 'Open Reply…', '', owner),
    line,
    command('verify', 'Check Vault', '', open),
    command('backup', 'Back Up…', '', owner),
    command('rekey', 'My Computer or Recovery Phrase Was Stolen…', '', owner),
    line,
    item('lock', 'Lock', 'L', unlocked, () => desktop.state.lock('hand')),
    ...(mac ? [] : [settings, line, { role: 'quit' } as const]),
  ]
  const edit: Item[] = [
    { role: 'undo' },
    { role: 'redo' },
    command('undo-change', 'Undo Last Change to Files', '', owner),
    line,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    line,
    command('find', 'Find', 'F', open),
  ]
  const view: Item[] = [
    command('go-files', 'Files', '1', open),
    command('go-policy', 'Policy', '2', owner),
    command('go-people', 'People', '3', owner),
    command('go-activity', 'Activity', '4', owner),
    command('go-care', open && !owner ? 'Check' : 'Care', '5', open),
    command('go-deleted', 'Recently Deleted', '6', owner),
    line,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
  ]
  return [
    ...(mac ? [macApp] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
    { role: 'help', label: '&Help', submenu: mac ? [help] : [help, line, { role: 'about' }] },
  ]
}

/** Keeps the native menu in step with what can be done. */
export function startMenu(desktop: Desktop): void {
  desktop.watch((state) => {
    if (!desktop.window.isDestroyed())
      Menu.setApplicationMenu(Menu.buildFromTemplate(template(desktop, state)))
  })
}
