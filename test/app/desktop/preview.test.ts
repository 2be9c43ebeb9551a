import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import { Previews } from '../../../app/desktop/preview/previews.ts'
import { parseRange } from '../../../app/desktop/preview/range.ts'
import { TEXT_BYTES } from '../../../main/read/preview.ts'
import { makeOffice } from '../../support/office.ts'

test.each([
  ['bytes=0-0', { offset: 0, length: 1 }],
  ['bytes=10-', { offset: 10, length: 90 }],
  ['bytes=90-500', { offset: 90, length: 10 }],
  ['bytes=-30', { offset: 70, length: 30 }],
  ['bytes=-500', { offset: 0, length: 100 }],
  ['bytes=100-', 'unsatisfiable'],
  ['bytes=-0', 'unsatisfiable'],
  [`bytes=${'9'.repeat(400)}-`, 'unsatisfiable'],
  ['bytes=5-4', 'whole'],
  ['bytes=0-1,5-6', 'whole'],
  ['bytes=-', 'whole'],
  [null, 'whole'],
])('range %# of 100 bytes', (header, expected) => {
  expect(parseRange(header, 100)).toEqual(expected)
})

test('text shows in any usual encoding, and a long file is cut between characters', async () => {
  const { vault, add } = await makeOffice()
  const long = `x${'😀'.repeat(TEXT_BYTES / 4)}`
  await add('d', 'Staff', {
    old: Buffer.from('caf\xe9 \x80\r\n', 'latin1'),
    'long-8': long,
    'long-16': Buffer.from(`\ufeff${long.slice(1)}`, 'utf16le'),
    'page.html': '<script>1</script>',
    'empty.png': '',
    binary: Buffer.from([1, 2, 3, 200]),
  })
  const open = (name) => new Previews().open(vault, `d/${name}`)
  expect(await open('old')).toEqual({ kind: 'text', text: 'café €\n', truncated: false })
  expect(await open('long-8')).toEqual({ kind: 'text', text: long.slice(0, -2), truncated: true })
  expect(await open('long-16')).toEqual({ kind: 'text', text: long.slice(1, -2), truncated: true })
  expect(await open('page.html')).toMatchObject({ kind: 'text', text: '<script>1</script>' })
  expect(await open('empty.png')).toMatchObject({ kind: 'text', text: '' })
  expect(await open('binary')).toEqual({ kind: 'none' })
})

test('media is served by range, uncached, under a URL that names nothing and ends with the vault', async () => {
  const { vault, add } = await makeOffice()
  const film = randomBytes(5_000_000)
  await add('d', 'Staff', { 'Secret.MP4': film })
  const previews = new Previews()
  const { kind, url } = await previews.open(vault, 'd/Secret.MP4')
  expect([kind, url]).toEqual(['video', expect.stringMatching(/^keygrove-preview:\/\/file\/[\da-f-]{36}$/)])
  const get = (headers = {}) => previews.respond(new Request(url, { headers }))

  const part = await get({ range: 'bytes=1000000-3999999' })
  expect(part.status).toBe(206)
  expect(Object.fromEntries(part.headers)).toMatchObject({
    'content-type': 'video/mp4',
    'content-range': 'bytes 1000000-3999999/5000000',
    'content-length': '3000000',
    'cache-control': 'no-store',
  })
  expect(film.subarray(1_000_000, 4_000_000).equals(await part.bytes())).toBe(true)
  expect(film.equals(await (await get()).bytes())).toBe(true)
  expect((await get({ range: 'bytes=5000000-' })).headers.get('content-range')).toBe('bytes */5000000')

  const unread = await get()
  previews.clear()
  vault.close()
  expect((await get()).status).toBe(404)
  await expect(unread.bytes()).rejects.toMatchObject({ code: 'locked' })
})
