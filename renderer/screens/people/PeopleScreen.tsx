import type { ReactNode } from 'react'
import { Screen } from '../../ui/Layout.tsx'

export function PeopleScreen(): ReactNode {
  return <Screen title="People" description="Who can open this vault, and their bundles." />
}
