/** Memory for bulk work. The cipher allocates on every call, and left to the collector that costs more than AES. */

/** Freeing one block of this size makes glibc keep, and not unmap, the smaller ones freed after it. */
const PRIMER_BYTES = 30 * 1024 * 1024
let primed = false

function detach(buffer: ArrayBufferLike): void {
  ;(buffer as Partial<ArrayBuffer>).transfer?.(0)
}

/** Frees a buffer that the cipher returned, where the runtime can. Every view of it becomes empty. */
export function release(bytes: Uint8Array): void {
  if (bytes.length < 64 * 1024 || bytes.length !== bytes.buffer.byteLength) return
  if (!primed) detach(new ArrayBuffer(PRIMER_BYTES))
  primed = true
  detach(bytes.buffer)
}

/** A view, not a copy. Buffers lose their class when they cross to another thread. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** A reusable buffer. It belongs to the caller only until the caller next awaits. */
export function scratch(): (length: number) => Buffer {
  let buffer = Buffer.alloc(0)
  return (length) => {
    if (buffer.length < length) buffer = Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(length)))
    return buffer.subarray(0, length)
  }
}
