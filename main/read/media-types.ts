/** The only types that previews are served as. None of them is a page or a script. */
import type { MediaKind } from '../../shared/files.ts'
import { extensionOf } from '../../shared/paths.ts'

const TYPES = new Map(
  Object.entries({
    '.apng': 'image/apng',
    '.avif': 'image/avif',
    '.bmp': 'image/bmp',
    '.gif': 'image/gif',
    '.ico': 'image/x-icon',
    '.jfif': 'image/jpeg',
    '.jpeg': 'image/jpeg',
    '.jpg': 'image/jpeg',
    '.png': 'image/png',
    // Only ever shown in an <img>, where its scripts and links are inert.
    '.svg': 'image/svg+xml',
    '.webp': 'image/webp',
    '.pdf': 'application/pdf',
    '.aac': 'audio/aac',
    '.flac': 'audio/flac',
    '.m4a': 'audio/mp4',
    '.mp3': 'audio/mpeg',
    '.oga': 'audio/ogg',
    '.ogg': 'audio/ogg',
    '.opus': 'audio/ogg',
    '.wav': 'audio/wav',
    '.weba': 'audio/webm',
    '.m4v': 'video/mp4',
    '.mkv': 'video/x-matroska',
    '.mov': 'video/mp4',
    '.mp4': 'video/mp4',
    '.ogv': 'video/ogg',
    '.webm': 'video/webm',
  }),
)

export function mediaTypeOf(path: string): { kind: MediaKind; type: string } | undefined {
  const type = TYPES.get(extensionOf(path))
  if (!type) return undefined
  return { kind: type === 'application/pdf' ? 'pdf' : (type.split('/')[0] as MediaKind), type }
}
