import { createContext, use } from 'react'
import type { AppState, OpenVault } from '../../shared/ipc/app.ts'
import { forgetFoldings } from '../../shared/matching.ts'
import { api, onEvent } from './api.ts'
import { createStore, type Store, useStore } from './store.ts'

const appState = createStore<AppState | null>(null)
appState.subscribe(() => isUnlocked() || forgetFoldings())

/** Settles once the state is known. */
export async function followAppState(): Promise<void> {
  onEvent('state', ({ state }) => appState.set(state))
  appState.set(await api.app.state())
}

export function useAppState(): AppState {
  return useStore(appState)!
}

export function isUnlocked(): boolean {
  return appState.get()?.phase === 'unlocked'
}

/** A store that locking empties, for anything that may hold a name or a secret. */
export function createSessionStore<Value>(empty: Value): Store<Value> {
  const store = createStore(empty)
  appState.subscribe(() => {
    if (!isUnlocked()) store.set(empty)
  })
  return { ...store, set: (value) => store.set(isUnlocked() ? value : empty) }
}

export const VaultContext = createContext<OpenVault | null>(null)

/** The open vault, for the screens in the sidebar. */
export function useVault(): OpenVault {
  return use(VaultContext)!
}
