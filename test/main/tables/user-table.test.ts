import { describe, expect, test } from 'vitest'
import { MAX_ROWS } from '../../../main/tables/delimited.ts'
import { MAX_UNZIPPED_BYTES } from '../../../main/documents/office-parts.ts'
import { refusal, savedForms, sheetData, workbook } from '../input/forms.ts'
import { usersOf } from './support.ts'

const LABELS = ['Finance', 'People', 'Sécurité']
const USERS = [
  { name: 'payroll', labels: ['Finance', 'People'] },
  { name: 'café', labels: ['Sécurité'] },
]
const ROWS = [
  ['name', 'labels'],
  ['payroll', 'Finance, People'],
  ['café', 'Sécurité'],
]
const CSV = 'name,labels\npayroll,"Finance, People"\ncafé,Sécurité\n'
const parse = (input: string | Buffer, labels = LABELS) => usersOf(input, labels)

const LAYOUTS = {
  commas: CSV,
  semicolons: 'name;labels\npayroll;Finance, People\ncafé;Sécurité',
  tabs: 'name\tlabels\npayroll\tFinance;People\ncafé\tSécurité\n',
  'tabs with empty cells': 'id\tname\tnote\tlabels\n\tpayroll\t\tFinance;People\n\tcafé\t \tSécurité\n',
  pipes: 'name|labels\npayroll|Finance,People\ncafé|Sécurité\n',
  "Excel's sep line": 'sep=;\nname;labels\npayroll;"Finance;People"\ncafé;Sécurité\n',
  'repeated rows': 'user,label\npayroll,Finance\ncafé,Sécurité\nPayroll,People\npayroll,Finance\n',
  'other letter case': 'NAME,Labels\npayroll,FINANCE;people\ncafé,SÉCURITÉ\n',
  'stray spaces': ' name , labels \n payroll\u00a0, " Finance ; People; " \ncafé , Sécurité \n',
  'empty rows': '\n,\nname,labels\n\npayroll,Finance|People\n,\n \ncafé,Sécurité\n\n',
  'a title': `Staff; "all", 2026\n\n${CSV}`,
  'other columns': 'labels,room,name\nFinance;People,"1,2",payroll\nSécurité,,café\n',
  'every cell quoted': '"name","labels"\n"payroll","Finance,People"\n"café","Sécurité"\n',
  'labels on several lines': 'name,labels\npayroll,"Finance\nPeople"\ncafé,Sécurité\n',
  'labels without quotes': 'name,labels\npayroll,Finance,People\ncafé,Sécurité\n',
  'numbered label columns': 'User name,Label 1,Label 2\npayroll,Finance,People\ncafé,,Sécurité\n',
  'a repeated header': 'name,labels\npayroll,Finance;People\nname,labels\ncafé,Sécurité\n',
}

const WORKBOOKS = {
  'inline strings': workbook({ Users: sheetData(ROWS) }),
  'shared strings': workbook(
    {
      Users: [1, 2, 3]
        .map(
          (y) =>
            `<row r="${y}"><c r="A${y}" t="s"><v>${2 * y - 2}</v></c><c r="B${y}" t="s"><v>${2 * y - 1}</v></c></row>`,
        )
        .join(''),
    },
    ROWS.flat(),
  ),
  'a title and margins': workbook({
    Users: sheetData([['Staff'], [], ...ROWS.map((row) => [null, ...row])]),
  }),
  'a cover sheet': workbook({ About: sheetData([['Notes', 2026]]), Users: sheetData(ROWS) }),
  'a chart sheet': workbook({ Chart: '', Users: sheetData(ROWS) }),
  'formatting in the last row': workbook({
    Users: `${sheetData(ROWS)}<row r="1048576"><c r="XFD1048576"/></row>`,
  }),
}

describe('the same users', () => {
  test.each(Object.entries(LAYOUTS))('from a table with %s, however it is saved', async (_layout, text) => {
    for (const { form, bytes } of savedForms(text)) expect(parse(bytes), form).toEqual(USERS)
  })

  test.each(Object.entries(WORKBOOKS))('from a workbook with %s', async (_form, bytes) => {
    expect(parse(bytes)).toEqual(USERS)
  })
})

test('a number in a workbook is a name like any other', async () => {
  const bytes = workbook({ Users: sheetData([ROWS[0]!, [1042, 2026]]) })
  expect(parse(bytes, ['2026'])).toEqual([{ name: '1042', labels: ['2026'] }])
})

describe('labels with separators in their names', () => {
  const labelsOf = (cell: string, labels: string[]) => parse(`name,labels\nu,"${cell}"`, labels)[0]!.labels

  test('are found among other labels', async () => {
    expect(labelsOf('Risk, Audit; A;B, Staff', ['Risk, Audit', 'A;B', 'Staff'])).toEqual([
      'Risk, Audit',
      'A;B',
      'Staff',
    ])
  })

  test('win when they fill the cell, and are otherwise refused where two readings fit', async () => {
    const labels = ['Risk', 'Audit', 'Risk, Audit', 'Staff']
    expect(labelsOf('risk, audit', labels)).toEqual(['Risk, Audit'])
    expect(await refusal(() => labelsOf('Risk, Audit, Staff', labels))).toMatch(/Row 2.*more than one way/)
  })

  test('a line break never joins two labels into a third', async () => {
    expect(labelsOf('Top\nSecret', ['Top', 'Secret', 'Top secret'])).toEqual(['Top', 'Secret'])
  })
})

test.each([
  [
    'Staff\n\nname,labels\na,People\n\nb,People;Finanse\n',
    /^unknown-label: Row 6 of t.*"Finanse"; did you mean "Finance"\?/,
  ],
  ['name,labels\na,Marketing\n', /^unknown-label: Row 2.*"Marketing"; correct it/],
  ['payroll,Finance\n', /^bad-input.*no header/],
  ['', /^bad-input.*no header/],
  ['name,labels\n', /^bad-input.*no users/],
  ['name,user,labels\na,b,People\n', /^bad-input.*two columns of names/],
  ['name,labels\na,People\n,Finance\n', /^bad-input: Row 3.*no name/],
  ['name,labels\na,People\nTotal: 1\n', /^bad-input: Row 3.*no label/],
  ['name,labels,room\na,People,Finance,12\n', /^bad-input: Row 2.*more cells than the header/],
  ['name,labels\na,People\nb,"Finance\nc,People\n', /^bad-input: Row 3.*double quote/],
  ['name,labels\n"a\nb",People\n', /^bad-input: Row 2.*line break/],
])('refuses %j', async (text, message) => {
  expect(await refusal(() => parse(text))).toMatch(message)
})

test.each([
  ['Windows-1251', 'cae0f1f1e0'],
  ['GBK', 'b2c6cef1'],
  ['UTF-8 with a byte of Windows-1252', '636166c3a920e9'],
])('a name in %s is refused, not garbled', async (_encoding, hex) => {
  const table = Buffer.concat([
    Buffer.from('name,labels\r\na,People\r\n'),
    Buffer.from(hex, 'hex'),
    Buffer.from(',People'),
  ])
  expect(await refusal(() => parse(table))).toMatch(/^bad-input.*encodings.*line 3/)
})

test('refuses workbooks that are ambiguous, cut short or old', async () => {
  const twice = workbook({ 2025: sheetData(ROWS), 2026: sheetData(ROWS) })
  expect(await refusal(() => parse(twice))).toMatch(/sheets "2025" and "2026"/)
  expect(await refusal(() => parse(twice.subarray(0, 300)))).toMatch(/^bad-input.*damaged/)
  expect(await refusal(() => parse(Buffer.from('d0cf11e0a1b11ae1', 'hex')))).toMatch(
    /old or password-protected/,
  )
  const misspelt = workbook({ Users: sheetData([['Title'], [], ROWS[0]!, ['a', 'Poeple']]) })
  expect(await refusal(() => parse(misspelt))).toMatch(/Row 4.*did you mean "People"/)
})

test('refuses tables that would exhaust memory', async () => {
  for (const input of [
    workbook({ Bomb: ' '.repeat(MAX_UNZIPPED_BYTES) }),
    workbook({ Sparse: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(1000) }),
    workbook({ Repeated: '<row><c t="s"><v>0</v></c></row>'.repeat(10_000) }, ['long'.repeat(8000)]),
    `name,labels\n${'\n'.repeat(MAX_ROWS)}`,
    `name,labels\n${','.repeat(2 ** 21)}`,
  ]) {
    expect(await refusal(() => parse(input))).toMatch(/^over-limit/)
  }
  for (const rows of ['<row r="1e9"></row>', '<row/>'.repeat(5_000_000)]) {
    expect(await refusal(() => parse(workbook({ Odd: rows })))).toMatch(/^bad-input/)
  }
})
