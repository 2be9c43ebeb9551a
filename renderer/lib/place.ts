import type { Place } from '../../shared/ipc/app.ts'
import { api } from './api.ts'

/** Tells the app where the user is, for the way back after a lock. It fails only if they have left already. */
export function notePlace(place: Place): void {
  api.app.notePlace(place).catch(() => undefined)
}
