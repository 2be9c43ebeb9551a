/** The pages of `docs/`, built into the app. */
import type { ReactNode } from 'react'
import guide from '../../../docs/guide.md?raw'
import { HelpDialog } from './HelpDialog.tsx'

const inDocs = (files: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(files).map(([path, value]) => [path.replace(/^.*docs\//, ''), value]))

const pages = {
  'guide.md': guide,
  ...inDocs(
    import.meta.glob<string>('../../../docs/*.md', { query: '?raw', import: 'default', eager: true }),
  ),
}
const pictures = inDocs(
  import.meta.glob<string>('../../../docs/images/*.png', { query: '?url', import: 'default', eager: true }),
)

export default function AppManual({ onClose }: { onClose: () => void }): ReactNode {
  return <HelpDialog pages={pages} pictures={pictures} onClose={onClose} />
}
