import type { ReactNode } from 'react'
import { Screen } from '../../ui/Layout.tsx'

export function ActivityScreen(): ReactNode {
  return <Screen title="Activity" description="What has changed in this vault." />
}
