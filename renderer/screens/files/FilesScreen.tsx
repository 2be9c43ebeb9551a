import type { ReactNode } from 'react'
import { Screen } from '../../ui/Layout.tsx'

export function FilesScreen(): ReactNode {
  return <Screen title="Files" description="What is in this vault." />
}
