/** Commands come from the native menu, from banners and from other screens. */
import { useEffect, useEffectEvent } from 'react'
import type { Command, ScreenName } from '../../shared/ipc/app.ts'
import { onEvent } from './api.ts'
import { createSessionStore } from './app-state.ts'
import { isDialogOpen } from './dialogs.ts'
import { useStore } from './store.ts'

const SCREEN_OF: Partial<Record<Command, ScreenName>> = {
  'add-files': 'files',
  'add-folder': 'files',
  'new-folder': 'files',
  update: 'files',
  'undo-change': 'files',
  extract: 'files',
  reply: 'files',
  verify: 'care',
  backup: 'care',
  restore: 'care',
  'confirm-newest': 'care',
  'catch-up': 'care',
  rekey: 'care',
}

export const currentScreen = createSessionStore<ScreenName>('files')
const waiting = createSessionStore<Command | null>(null)

export function goTo(screen: ScreenName): void {
  waiting.set(null)
  currentScreen.set(screen)
}

/** Goes to the command's screen, if it has one, where the command waits for its `useCommand`. */
export function sendCommand(command: Command): void {
  if (command.startsWith('go-')) return goTo(command.slice('go-'.length) as ScreenName)
  currentScreen.set(SCREEN_OF[command] ?? currentScreen.get())
  waiting.set(command)
}

/** Only the screen in view hears a command. */
export function useCommand(command: Command, handler: () => unknown): void {
  const next = useStore(waiting)
  const handle = useEffectEvent(handler)
  useEffect(() => {
    if (next !== command || waiting.get() !== command) return
    waiting.set(null)
    handle()
  }, [next, command])
}

onEvent('command', ({ command }) => {
  if (!isDialogOpen() && command !== 'help') sendCommand(command)
})
