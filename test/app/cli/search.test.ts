import { expect, test } from 'vitest'
import { officeDocuments } from '../../support/documents.ts'
import { writeTree } from '../../support/tree.ts'
import { workspace } from './support.ts'

const { at, person } = workspace()

test('the built command searches each kind of document, and prints excerpts as text', async () => {
  const owner = await person('owner')
  await owner.json('init vault --policy policy.json')
  writeTree(at('d'), { ...officeDocuments(), 'note.txt': '\x1b[2J café' })
  await owner.json('add vault d --label Staff')
  const { status, json, stderr } = await owner.run('search vault CAFE --json')
  expect(json.matches.map(({ path }) => path.slice(2))).toEqual([
    'Agreement.docx',
    'Agreement.pdf',
    'Ledger.csv',
    'Ledger.xlsx',
    'Letter.eml',
    'note.txt',
  ])
  expect(json.matches[1].excerpt).toContain('The landlord lets the café at Hauptstraße 4')
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^Found in 6 of 7 files\.\nCould not look into 1 file.*\n$/),
  ])
  expect((await owner.run('search vault cafe --in d/note.txt')).stdout).toBe('d/note.txt: \\u001b[2J café\n')
})
