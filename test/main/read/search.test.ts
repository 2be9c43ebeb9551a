import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { fs } from '../../../main/io/fs.ts'
import { barChart, pdf } from '../../../main/sample/media.ts'
import { flip } from '../../faults/support/damage.ts'
import { mail, officeDocuments, written } from '../../support/documents.ts'
import { packsIn, quickOffice } from '../../support/folders.ts'
import { readAll, readTree } from '../../support/office.ts'

const pathsOf = ({ matches }) => matches.map(({ path }) => path)

test('words are found inside each kind of document, and what cannot be read is named', async () => {
  const { vault, add, dir } = await quickOffice()
  await add('d', 'Finance', {
    ...officeDocuments(),
    'locked.pdf': written('locked.pdf'),
    'scan.pdf': pdf([[]]),
    'chart.png': barChart([1]),
    'cut.docx': written('agreement.docx').subarray(0, 3000),
    program: Buffer.alloc(100_000, 1),
    'long.log': Buffer.from(`\ufeff${'filler '.repeat(50_000)}Zürich`, 'utf16le'),
    'sealed.eml': mail({ body: 'Zurich', attached: { 'a.pdf': written('locked.pdf') } }),
    empty: '',
  })
  const before = readTree(dir)
  const progress = []
  const result = await vault.search('ZURICH', {}, { onProgress: (each) => progress.push(each) })
  expect(pathsOf(result)).toEqual([
    'd/Ledger.csv',
    'd/Ledger.xlsx',
    'd/Letter.eml',
    'd/long.log',
    'd/sealed.eml',
  ])
  expect(result.matches[1]).toMatchObject({
    label: 'Finance',
    excerpt: expect.stringContaining('Lease, Zürich café 1,250.50'),
  })
  for (const { excerpt, match } of result.matches) expect(excerpt.slice(...match)).toMatch(/^Z[uü]rich$/)
  expect(result.unread.map(({ path, reason }) => `${path}: ${reason}`)).toEqual([
    'd/Archive.zip: it is of a kind that search cannot read',
    'd/chart.png: it is of a kind that search cannot read',
    'd/cut.docx: it is damaged, or is not what its name says',
    'd/locked.pdf: it has a password of its own',
    'd/program: it is of a kind that search cannot read',
    'd/scan.pdf: it has no text, as with a scan',
    'd/sealed.eml: it has an attachment that has a password of its own',
  ])
  expect([result.damaged, progress.at(-1)]).toEqual([
    0,
    { phase: 'search', unit: 'items', done: 18, total: 18 },
  ])

  const opened = vi.spyOn(fs, 'openSync')
  for (const [text, paths] of Object.entries({
    'hauptstrasse 4': ['d/Agreement.docx', 'd/Agreement.pdf', 'd/Letter.eml'],
    'period is ninety': ['d/Agreement.docx'],
    'agreed by phone': ['d/Agreement.docx'],
    'discount offered': ['d/Ledger.xlsx', 'd/Letter.eml'],
    'sign the enclosed': ['d/Letter.eml'],
    caretaker: ['d/Letter.eml'],
    'document.title': [],
  }))
    expect(pathsOf(await vault.search(text)), text).toEqual(paths)
  expect(opened, 'later searches read no file again').not.toHaveBeenCalled()
  opened.mockRestore()
  expect(readTree(dir)).toEqual(before)
  await expect(vault.search(' ')).rejects.toMatchObject({ code: 'bad-input' })
})

test('a search follows edits, renames and removals, and stays within its reader and its folder', async () => {
  const { vault, add, reader } = await quickOffice()
  const [intern, chair] = [(await reader('intern')).vault, (await reader('chair')).vault]
  expect(pathsOf(await intern.search('for'))).toEqual(['staff/file.txt'])
  expect(pathsOf(await chair.search('for'))).toHaveLength(4)
  expect(await vault.search('for', { asUser: 'accountant' })).toMatchObject({ files: 2 })
  expect(pathsOf(await vault.search('for', { folder: 'people' }))).toEqual(['people/file.txt'])
  await expect(intern.search('for', { folder: 'people' })).rejects.toMatchObject({ code: 'no-access' })
  await expect(intern.search('for', { asUser: 'chair' })).rejects.toMatchObject({ code: 'not-owner' })

  await add('staff', 'Staff', { 'file.txt': 'new words' })
  expect([pathsOf(await intern.search('for')), pathsOf(await intern.search('new'))]).toEqual([
    [],
    ['staff/file.txt'],
  ])
  await vault.move(['staff/file.txt'], 'staff/notes.txt')
  expect(pathsOf(await intern.search('new'))).toEqual(['staff/notes.txt'])
  await vault.relabel(['staff/notes.txt'], 'Board')
  await vault.remove(['people'])
  expect([pathsOf(await intern.search('new')), pathsOf(await chair.search('people'))]).toEqual([[], []])
})

test('damage costs only the files that it touches, and is not remembered', async () => {
  const { vault, add, path } = await quickOffice()
  const before = packsIn(path)
  await add('d', 'Staff', { a: 'for a', b: ' '.repeat(300_000), c: 'for c' })
  const pack = join(
    path,
    Object.keys(packsIn(path)).find((file) => !before[file]),
  )
  flip(pack, 100)
  const result = await vault.search('for', { folder: 'd' })
  expect([pathsOf(result), result.unread.map(({ path }) => path), result.damaged]).toEqual([
    ['d/c'],
    ['d/a', 'd/b'],
    2,
  ])
  flip(pack, 100)
  expect(await vault.search('for', { folder: 'd' })).toMatchObject({ matches: [{}, {}], damaged: 0 })
})

test('cancelling, closing and locking each stop a search', async () => {
  const { vault, session, add, path, profile } = await quickOffice()
  await add(
    'd',
    'Staff',
    Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`${at}.docx`, written('agreement.docx')])),
  )
  const [stop, other, third] = [new AbortController(), await session.open(path), await session.open(path)]
  for (const [open, end] of [
    [vault, () => stop.abort()],
    [other, () => other.close()],
    [third, () => session.lock()],
  ]) {
    let done = 0
    const onProgress = (progress) => (done = progress.done) || setTimeout(end, 20)
    const signal = open === vault ? stop.signal : undefined
    await expect(open.search('rent', {}, { signal, onProgress })).rejects.toMatchObject({
      code: expect.stringMatching(/cancelled|locked/),
    })
    expect(done).toBeLessThan(50)
  }
  await expect(vault.search('rent')).rejects.toMatchObject({ code: 'locked' })
  expect(readdirSync(profile).sort()).toEqual(['keyring.sqlite', 'locks'])
})

test('attachments are shown and read at any depth, also of an earlier version, and a zip is listed', async () => {
  const { vault, add } = await quickOffice()
  await add('d', 'Staff', { ...officeDocuments(), 'open.csv': 'a,"b\nc', 'cut.zip': 'PK\x03\x04\0\0' })
  const attachment = (...places) => ({ mail: 'd/Letter.eml', attachment: places })
  expect(await vault.preview(attachment(0))).toMatchObject({
    kind: 'pdf',
    size: written('agreement.pdf').length,
  })
  expect(await readAll(vault, attachment(0), { offset: 1, length: 3 })).toEqual(Buffer.from('PDF'))
  expect(await vault.preview(attachment(1, 0))).toMatchObject({
    kind: 'sheets',
    sheets: [{ name: 'Fees' }, {}, {}],
  })
  await expect(vault.preview(attachment(2))).rejects.toMatchObject({ code: 'not-found' })
  await add('d', 'Staff', { 'Letter.eml': mail({ attached: { 'a.txt': 'newer' } }) })
  const [{ id: version }] = await vault.versions('d/Letter.eml')
  expect(String(await readAll(vault, attachment(0)))).toBe('newer')
  expect(await readAll(vault, { mail: { version }, attachment: [0] })).toEqual(written('agreement.pdf'))

  expect((await vault.preview('d/Archive.zip')).files).toMatchObject([
    { path: '2025/Minutes.txt', size: 7 },
    { path: '../<b>Odd</b>.exe', size: 5000 },
  ])
  await expect(vault.preview('d/cut.zip')).rejects.toThrow('The file is damaged')
  expect(await vault.preview('d/open.csv')).toMatchObject({ kind: 'text', text: 'a,"b\nc' })
})
