import type { ListedCopy } from '../../../../shared/ipc/copies.ts'
import { api } from '../../../lib/api.ts'
import { usePolling } from '../../../lib/query.ts'

export function useCopies(): ListedCopy[] {
  return usePolling(() => api.copies.list()) ?? []
}
