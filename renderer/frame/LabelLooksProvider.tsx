import { type ReactNode, useEffect, useMemo } from 'react'
import { api } from '../lib/api.ts'
import { useVault } from '../lib/app-state.ts'
import { useQuery } from '../lib/query.ts'
import { LabelLooksContext, looksOf } from '../ui/label-looks.ts'

/** Gives the open vault's labels their colours, and tables the room for their names. A reader knows only the names of their own. */
export function LabelLooksProvider({ children }: { children: ReactNode }): ReactNode {
  const { role } = useVault()
  const names = async (): Promise<{ name: string }[]> => (await api.vaults.status()).labels
  const { data } = useQuery(() => (role === 'owner' ? api.policy.labels().catch(names) : names()))
  const looks = useMemo(() => looksOf(data ?? []), [data])
  useEffect(
    () => document.documentElement.style.setProperty('--longest-label', String(looks.longestName)),
    [looks],
  )
  return <LabelLooksContext value={looks}>{children}</LabelLooksContext>
}
