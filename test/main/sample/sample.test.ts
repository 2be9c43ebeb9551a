import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { crc32, inflateSync } from 'node:zlib'
import { afterAll, expect, test } from 'vitest'
import { normalisePolicy } from '../../../main/input/policy.ts'
import { writeSample } from '../../../main/sample/sample.ts'

const folder = mkdtempSync(join(tmpdir(), 'keygrove-sample-'))
afterAll(() => rmSync(folder, { recursive: true }))
const { policy, folders } = writeSample(folder)

test('has a valid policy, files for each label, and an empty folder', () => {
  expect(normalisePolicy(policy)).toEqual(policy)
  expect(folders.map(({ label }) => label)).toEqual(policy.labels.map(({ name }) => name))
  for (const { path } of folders) expect(readdirSync(path)).not.toEqual([])
  expect(readdirSync(join(folder, 'Finance', 'Receipts'))).toEqual([])
})

test('the PDF opens in pdf.js', async () => {
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs')
  const data = new Uint8Array(readFileSync(join(folder, 'Board', 'Strategy.pdf')))
  const document = await getDocument({ data, stopAtErrors: true, verbosity: 0 }).promise
  const { items } = await (await document.getPage(2)).getTextContent()
  expect(items[0]).toMatchObject({ str: 'Risks' })
  await document.destroy()
})

test('the PNG has sound checksums and every pixel', () => {
  const png = readFileSync(join(folder, 'Finance', 'Revenue by quarter.png'))
  const chunks = new Map<string, Buffer>()
  for (let at = 8; at < png.length;) {
    const end = at + 8 + png.readUInt32BE(at)
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)))
    chunks.set(png.toString('latin1', at + 4, at + 8), png.subarray(at + 8, end))
    at = end + 4
  }
  const header = chunks.get('IHDR')!
  expect(inflateSync(chunks.get('IDAT')!)).toHaveLength(
    (1 + 3 * header.readUInt32BE(0)) * header.readUInt32BE(4),
  )
})

test('the WAV declares its own length', () => {
  const wav = readFileSync(join(folder, 'Staff', 'Door chime.wav'))
  expect([wav.readUInt32LE(4) + 8, wav.readUInt32LE(40) + 44]).toEqual([wav.length, wav.length])
})
