/** Nothing in a staff list gives or takes access without a word. */
import { describe, expect, test } from 'vitest'
import { sheetData, workbook } from '../input/forms.ts'
import { OFFICE, problems, read, review } from './support.ts'

const HEADER = ['name', 'labels']
/** A workbook of one sheet, with each `[from, to]` replaced in its XML. */
const book = (rows, ...edits) =>
  workbook({ Users: sheetData(rows) }, [], (xml) =>
    edits.reduce((text, [from, to]) => text.replace(from, to), xml),
  )
const merge = (...ranges) => [
  '</sheetData>',
  `</sheetData><mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`,
]
const cell = (at, xml) => [new RegExp(`<c r="${at}".*?</c>`), `<c r="${at}" ${xml}</c>`]

test('all problems are listed at once', () => {
  const text = 'Name,Enabled,Department\na,False,Board\nb,True,Legal\n#REF!,True,Staff\nc,True,\n,True,Staff'
  expect(review(text).problems.map(({ kind }) => kind)).toEqual([
    'disabled',
    'unknown',
    'cell',
    'cell',
    'unlabelled',
  ])
})

test('a wrong file gives a bounded list', () => {
  const found = problems(`name,labels\n${Array.from({ length: 2000 }, (_, n) => `u${n},v${n}`).join('\n')}`)
  expect(found).toHaveLength(501)
  expect(found.at(-1)).toMatch(/1,500 more/)
})

describe('people of one name', () => {
  test.each([
    'Name,Department\nclerk,Board\nClerk,Staff',
    'Personalnummer,Name,labels\n1,clerk,Staff\n2,clerk,Staff',
  ])('are refused in %j', (text) => expect(problems(text)).toEqual([expect.stringMatching(/Rows 2 and 3/)]))

  test('are two once a column tells them apart', () => {
    expect(read('Name,ID,Department\nclerk,1,Board\nclerk,2,Staff', { nameColumns: ['Name', 'ID'] })).toBe(
      'clerk 1: Board; clerk 2: Staff',
    )
  })

  test('are one where the table lists a row for each label, and that is said', () => {
    const text = 'name,email,group\nclerk,c@example.org,Board\nclerk,C@example.org,Staff'
    expect(read(text)).toBe('clerk: Board, Staff')
    expect(review(text).warnings).toEqual([expect.stringMatching(/Rows 2 and 3 .* one person/)])
  })
})

test.each([
  ['accountEnabled', 'True', 'False'],
  ['Block credential', 'False', 'True'],
  ['Status [READ ONLY]', 'Active', 'Suspended'],
  ['userAccountControl', '66048', '514'],
  ['Aktiv', '', 'nein'],
  ['Statut', 'Actif', 'Désactivé'],
  ['Estado', 'Activo', 'Baja'],
  ['Austritt', '31.12.9999', '30.06.2020'],
  ['Termination date', '2999-01-01', '6/30/2020'],
])('a leaver told by %s is refused, or left out by choice', (heading, stays, gone) => {
  const text = `Name,${heading},Department\nclerk,${stays},Staff\nleaver,${gone},Board`
  expect(problems(text)).toEqual([expect.stringMatching(/^disabled: Row 3 .*"leaver"/)])
  expect(read(text, { leaveOut: ['disabled'] })).toBe('clerk: Staff')
  expect(review(text, { leaveOut: ['disabled'] }, OFFICE, ['Leaver']).warnings).toEqual([
    expect.stringMatching(/left out. They keep the access/),
  ])
})

describe('a label in a column that is not read', () => {
  test('is a warning where the heading explains it, or the columns were chosen', () => {
    for (const [heading, choices] of [
      ['department', {}],
      ['notes', { labelColumns: ['labels'] }],
    ]) {
      const text = `name,labels,${heading}\nclerk,Staff,Finance`
      expect(read(text, choices)).toBe('clerk: Staff')
      expect(review(text, choices).warnings).toEqual([expect.stringMatching(/Cell C2 .*"Finance"/)])
    }
  })

  test('is no problem in prose, or where the person has it anyway', () => {
    expect(review('name,labels,notes\na,Staff,Staff\nb,Staff,"Board, if they ask"')).toMatchObject({
      problems: [],
      warnings: [],
    })
  })

  test('is noticed beside the labels even if it is misspelt', () => {
    expect(review('name,labels,notes\na,Staff,Poeple').warnings).toEqual([
      expect.stringMatching(/C2 .*looks like the label "People"/),
    ])
  })

  test('is found in a grid, under a misspelt or unknown heading', () => {
    expect(problems('Name,Board,Finanse\nclerk,x,x')).toEqual([
      expect.stringMatching(/^unknown: .*"Finanse"; did you mean/),
    ])
    expect(review('Name,Board,Legal\nclerk,x,x').warnings).toEqual([
      'The ticks in the column "Legal" are not read.',
    ])
    expect(problems('Name,Board,Staff\nchair,x,x\nclerk,ask,x')).toEqual([
      expect.stringMatching(/^cell: Cell B3 .*neither yes nor no/),
    ])
  })
})

describe('in a workbook', () => {
  const ROWS = [HEADER, ['clerk', 'Staff'], ['leaver', 'Board']]

  test.each(['hidden="1"', 'hidden="true"', 'ht="0"'])(
    'a row with %s is refused, or left out by choice',
    (mark) => {
      const bytes = book(ROWS, ['<row r="3"', `<row r="3" ${mark}`])
      expect(problems(bytes)).toEqual([expect.stringMatching(/^hidden: Row 3/)])
      expect(read(bytes, { leaveOut: ['hidden'] })).toBe('clerk: Staff')
    },
  )

  test('a hidden column or sheet is read only by choice', () => {
    const column = book(ROWS, ['<sheetData>', '<cols><col min="2" max="2" hidden="1"/></cols><sheetData>'])
    expect(problems(column)).toEqual([expect.stringMatching(/"labels" .* is hidden/)])
    expect(read(column, { labelColumns: ['labels'] })).toBe('clerk: Staff; leaver: Board')

    const hide = (xml) => xml.replace('name="Old"', 'name="Old" state="hidden"')
    const only = workbook({ Old: sheetData(ROWS) }, [], hide)
    expect(problems(only)).toEqual([expect.stringMatching(/^sheet: .*hidden sheet "Old"/)])
    expect(read(only, { sheet: 'old' })).toBe('clerk: Staff; leaver: Board')
    const both = workbook({ Old: sheetData(ROWS), New: sheetData(ROWS.slice(0, 2)) }, [], hide)
    expect(read(both)).toBe('clerk: Staff')
    expect(review(both).warnings).toEqual(['The hidden sheet "Old" is not read.'])
    expect(problems(both, { sheet: 'Newer' })[0]).toMatch(/no table on a sheet "Newer"/)
  })

  test('a formula counts by its saved value, and is refused without one', () => {
    const rows = [
      ['name', 'label 1', 'label 2', 'room'],
      ['clerk', 'Staff', '-', '-'],
    ]
    const unused = cell('D2', '><f>1/0</f>')
    expect(read(book(rows, cell('C2', 't="str"><f>X</f><v>Board</v>'), unused))).toBe('clerk: Staff, Board')
    expect(read(book(rows, cell('C2', 't="str"><f>X</f><v></v>'), unused))).toBe('clerk: Staff')
    const uncalculated = ['</sheets>', '</sheets><calcPr fullCalcOnLoad="1"/>']
    for (const xml of ['><f>X</f>', '><f>X</f><v/>', '><f>X</f><v>0</v>'])
      expect(problems(book(rows, cell('C2', xml), uncalculated))).toEqual([
        expect.stringMatching(/^cell: Cell C2 .*without its value/),
      ])
  })

  test('a merged cell counts for every row and column that it covers', () => {
    expect(read(book([HEADER, ['a', 'Staff'], ['b', null], [null, 'Board']], merge('B2:B3', 'A3:A4')))).toBe(
      'a: Staff; b: Staff, Board',
    )
    const twoRows = [
      ['Name', 'Labels'],
      [null, 'Board', 'Staff'],
      ['chair', 'x'],
      ['clerk', null, 'x'],
    ]
    expect(read(book(twoRows, merge('A1:A2', 'B1:C1')))).toBe('chair: Board; clerk: Staff')
    expect(problems(book([HEADER, ['Finance'], ['a', 'Staff']], merge('A2:B2')))).toEqual([
      expect.stringMatching(/Row 2 .*one merged cell/),
    ])
  })

  test('an id shown as 00123 stays so, and a leaving date is a date', () => {
    const styles = [
      '</styleSheet>',
      '<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ]
    const rows = [
      ['name', 'Leaving date', 'labels'],
      [1, null, 'Staff'],
      ['leaver', 1, 'Board'],
    ]
    const bytes = book(rows, styles, cell('A2', 's="1"><v>123</v>'), cell('B3', 's="2"><v>44012</v>'))
    expect(problems(bytes)).toEqual([expect.stringMatching(/^disabled: .*2020-06-30/)])
    expect(read(bytes, { leaveOut: ['disabled'] })).toBe('00123: Staff')
  })

  test('text in several runs is joined, and a note beside the table stops nothing', () => {
    const runs = cell(
      'A2',
      't="inlineStr"><is><r><t>R&amp;</t></r><r><t>D</t></r><rPh><t>hint</t></rPh></is>',
    )
    expect(read(book([HEADER, ['-', 'Staff', null, 'ask in May']], runs))).toBe('R&D: Staff')
  })

  test('a sheet that is cut short is damaged, not shorter', () => {
    expect(() => read(book(ROWS, [/<row r="3".*/, '']))).toThrow(/damaged/)
  })
})
