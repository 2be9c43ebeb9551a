/** Small valid files in binary formats, so that the sample needs no stored assets. */
import { crc32, deflateSync } from 'node:zlib'

/** One A4 page for each list of lines; the first line of a page is its heading. Text is Latin-1. */
export function pdf(pages: string[][]): Buffer {
  const escape = (text: string): string => text.replace(/[\\()]/g, '\\$&')
  const kids = pages.map((_, page) => `${4 + 2 * page} 0 R`).join(' ')
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Kids [${kids}] /Count ${pages.length} >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
    ...pages.flatMap(([heading = '', ...lines], page) => {
      const body = lines.map((line) => `T* (${escape(line)}) Tj`).join('\n')
      const stream = `BT /F1 22 Tf 72 760 Td (${escape(heading)}) Tj /F1 12 Tf 20 TL T*\n${body}\nET`
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << /Font << /F1 3 0 R >> >> /Contents ${5 + 2 * page} 0 R >>`,
        `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ]
    }),
  ]
  let file = '%PDF-1.4\n'
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`
  objects.forEach((object, index) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`
    file += `${index + 1} 0 obj\n${object}\nendobj\n`
  })
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`
  return Buffer.from(file + table + trailer, 'latin1')
}

function pngChunk(type: string, data: Uint8Array): Buffer {
  const chunk = Buffer.alloc(data.length + 12)
  chunk.writeUInt32BE(data.length)
  chunk.write(type, 4, 'latin1')
  chunk.set(data, 8)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4)
  return chunk
}

/** A PNG bar chart. Each value is a share of the full height. */
export function barChart(values: number[]): Buffer {
  const [width, height, margin] = [640, 400, 40]
  const slot = (width - 2 * margin) / values.length
  const colourAt = (x: number, y: number): number => {
    const above = (height - margin - y) / (height - 2 * margin)
    const along = (x - margin) / slot
    const value = values[Math.floor(along)]
    if (value === undefined || above < 0 || above > 1) return 0xffffff
    if (above <= value && Math.abs((along % 1) - 0.5) < 0.32) return 0x2f7d5b
    return (y - margin) % 80 === 0 ? 0xd5dbd8 : 0xffffff
  }
  const stride = 1 + 3 * width
  const pixels = Buffer.alloc(stride * height)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) pixels.writeUIntBE(colourAt(x, y), y * stride + 1 + 3 * x, 3)
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0])
  header.writeUInt32BE(width, 0)
  header.writeUInt32BE(height, 4)
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    pngChunk('IHDR', header),
    pngChunk('IDAT', deflateSync(pixels)),
    pngChunk('IEND', Buffer.alloc(0)),
  ])
}

/** A mono 16-bit WAV file in which each frequency rings for one second. */
export function chime(frequencies: number[]): Buffer {
  const rate = 16_000
  const samples = rate * frequencies.length
  const file = Buffer.alloc(44 + 2 * samples)
  file.write('RIFF', 0)
  file.writeUInt32LE(file.length - 8, 4)
  file.write('WAVEfmt ', 8)
  file.writeUInt32LE(16, 16)
  file.writeUInt16LE(1, 20) // uncompressed
  file.writeUInt16LE(1, 22) // channels
  file.writeUInt32LE(rate, 24)
  file.writeUInt32LE(2 * rate, 28) // bytes per second
  file.writeUInt16LE(2, 32) // bytes per sample
  file.writeUInt16LE(16, 34) // bits per sample
  file.write('data', 36)
  file.writeUInt32LE(2 * samples, 40)
  for (let sample = 0; sample < samples; sample++) {
    const time = (sample % rate) / rate
    const wave = Math.sin(2 * Math.PI * frequencies[Math.floor(sample / rate)]! * time)
    file.writeInt16LE(Math.round(9000 * Math.exp(-5 * time) * wave), 44 + 2 * sample)
  }
  return file
}
