import type { ReactNode } from 'react'
import { Screen } from '../../ui/Layout.tsx'

export function PolicyScreen(): ReactNode {
  return <Screen title="Policy" description="Which labels there are, and which can read which." />
}
