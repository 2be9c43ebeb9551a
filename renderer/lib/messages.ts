/** What the page tells the user after the fact: toasts, errors, and lists of what was left out. */
import { hasCode } from '../../shared/errors.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { onEvent } from './api.ts'
import { createSessionStore } from './app-state.ts'

export interface Toast {
  id: string
  tone: 'success' | 'info' | 'danger'
  text: string
  action?: { label: string; run: () => unknown }
}

export interface Summary {
  /** What was done, such as "Added 12 files". */
  title: string
  skipped: Skipped[]
  renamed?: Renamed[]
  warnings?: string[]
}

const MOST_TOASTS = 3

export const toasts = createSessionStore<Toast[]>([])
export const summaries = createSessionStore<Summary[]>([])

export function toast(text: string, options: Partial<Pick<Toast, 'tone' | 'action'>> = {}): void {
  const others = toasts.get().filter((shown) => shown.text !== text)
  toasts.set(
    [...others, { id: crypto.randomUUID(), tone: 'success' as const, text, ...options }].slice(-MOST_TOASTS),
  )
}

export function dismissToast(id: string): void {
  toasts.set(toasts.get().filter((shown) => shown.id !== id))
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : 'Something unexpected went wrong.'
}

export function showError(error: unknown): void {
  if (!hasCode(error, 'locked'))
    toast(messageOf(error), { tone: hasCode(error, 'cancelled') ? 'info' : 'danger' })
}

/** A toast if all went well, and a dialog if anything was skipped, renamed or warned of. */
export function showSummary(summary: Summary, action?: Toast['action']): void {
  if (summary.skipped.length === 0 && !summary.renamed?.length && !summary.warnings?.length)
    toast(summary.title, { action })
  else summaries.set([...summaries.get(), summary])
}

onEvent('warning', ({ message }) => toast(message, { tone: 'danger' }))
