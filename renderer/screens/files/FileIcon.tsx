import {
  File,
  FileArchive,
  FileAudio,
  FileImage,
  FileSpreadsheet,
  FileText,
  FileVideo,
  Folder,
  type LucideIcon,
} from 'lucide-react'
import { createElement, type ReactNode } from 'react'

const ICONS: [RegExp, LucideIcon][] = [
  [/\.(txt|md|rtf|pdf|docx?|odt|pages|log|eml)$/i, FileText],
  [/\.([ct]sv|xls[xm]?|ods|numbers)$/i, FileSpreadsheet],
  [/\.(a?png|jpe?g|gif|webp|avif|bmp|svg|tiff?|heic|ico)$/i, FileImage],
  [/\.(mp3|wav|flac|m4a|aac|og[ga]|opus)$/i, FileAudio],
  [/\.(mp4|m4v|mov|mkv|webm|avi|ogv)$/i, FileVideo],
  [/\.(zip|7z|rar|tar|t?gz|bz2|xz)$/i, FileArchive],
]

export function FileIcon({ name, kind }: { name: string; kind: string }): ReactNode {
  if (kind === 'folder') return <Folder className="file-icon folder-icon" role="img" aria-label="Folder" />
  const icon = ICONS.find(([pattern]) => pattern.test(name))?.[1] ?? File
  return createElement(icon, { className: 'file-icon', 'aria-hidden': true })
}
