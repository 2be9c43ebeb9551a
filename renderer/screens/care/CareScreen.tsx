import type { ReactNode } from 'react'
import { Screen } from '../../ui/Layout.tsx'

export function CareScreen(): ReactNode {
  return <Screen title="Care" description="Keep this vault healthy." />
}
