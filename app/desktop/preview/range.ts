export interface ByteRange {
  offset: number
  length: number
}

/** Reads a `Range` header (RFC 9110, section 14). One that is not a single valid range is ignored. */
export function parseRange(header: string | null, size: number): ByteRange | 'whole' | 'unsatisfiable' {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header?.trim() ?? '') ?? []
  if (!first && !last) return 'whole'
  if (first && last && Number(last) < Number(first)) return 'whole'
  const offset = first ? Number(first) : Math.max(0, size - Number(last))
  const end = first && last ? Math.min(size, Number(last) + 1) : size
  return offset < end ? { offset, length: end - offset } : 'unsatisfiable'
}
