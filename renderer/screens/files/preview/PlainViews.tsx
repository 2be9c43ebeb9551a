import { File, FileArchive } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ShownDocument } from '../../../../shared/documents.ts'
import { sum } from '../../../../shared/lists.ts'
import { formatBytes, formatDate, plural } from '../../../lib/format.ts'
import { DocumentFrame, Scroller } from '../../../ui/DocumentFrame.tsx'
import { EmptyState } from '../../../ui/Layout.tsx'

export function TextView({ text, truncated }: { text: string; truncated: boolean }): ReactNode {
  if (text === '') return <EmptyState icon={File} title="This file is empty" />
  const note = truncated
    ? 'Only the start of this long file is shown. Another app can show all of it.'
    : undefined
  const shown = <pre className="preview-text">{text}</pre>
  return (
    <DocumentFrame printed={shown} note={note}>
      <Scroller part={0}>{shown}</Scroller>
    </DocumentFrame>
  )
}

export function ZipView({ files, note }: Extract<ShownDocument, { kind: 'zip' }>): ReactNode {
  if (files.length === 0) return <EmptyState icon={FileArchive} title="This zip holds no file" />
  const table = (
    <table className="grid-table zip-table">
      <thead data-unsearched>
        <tr>
          <th>Name</th>
          <th data-number>Size</th>
          <th data-number>Modified</th>
        </tr>
      </thead>
      <tbody>
        {files.map(({ path, size, mtimeMs }, key) => (
          <tr key={key}>
            <td>{path}</td>
            <td data-number>{formatBytes(size)}</td>
            <td data-number>{formatDate(mtimeMs)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
  const total = `${plural(files.length, 'file')} · ${formatBytes(sum(files, ({ size }) => size))} unpacked`
  return (
    <DocumentFrame printed={table} note={note} tools={<span className="hint">{total}&ensp;</span>}>
      <Scroller part={0}>{table}</Scroller>
    </DocumentFrame>
  )
}
