import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { accessReportCsv, fileAccessCsv } from '../../../main/policy/csv.ts'
import { usersOf } from '../tables/support.ts'

const REPORT = {
  labels: [{ name: 'R&D, "lab"', files: 2, bytes: 30, readers: ['=boss', 'café'] }],
  users: [
    { name: '=boss', labels: ['R&D, "lab"', '-1'], reads: ['R&D, "lab"', '-1'], files: 2, bytes: 30 },
    { name: 'café', labels: ['-1'], reads: ['-1'], files: 0, bytes: 0 },
  ],
}
const file = (path: string) => ({ path, label: 'R&D, "lab"', size: 1, mtime: '' })

test('lists each file with its label and readers, marked as UTF-8', () => {
  const csv = fileAccessCsv([file('a\nb.txt')], REPORT)
  expect(csv.charAt(0)).toBe('\ufeff')
  expect(parse(csv, { bom: true })).toEqual([
    ['file', 'label', 'readers'],
    ['a\nb.txt', 'R&D, "lab"', "'=boss; café"],
  ])
})

test('no cell starts a formula, whichever separator a spreadsheet assumes', () => {
  const paths = [
    '=1+1',
    '+1',
    '-1',
    '@SUM(A1)',
    ' =1',
    '\t=1',
    '\r=1',
    '＝1',
    'a;=1',
    'a\t@b',
    'a\n=1',
    'a;"=1',
  ]
  for (const csv of [fileAccessCsv(paths.map(file), REPORT), accessReportCsv(REPORT)]) {
    const cells = [...parse(csv, { bom: true }).flat(), ...csv.split(/[;\t\r\n]/)]
    expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([])
  }
})

test('the report imports again as a user table', async () => {
  const users = usersOf(accessReportCsv(REPORT), ['R&D, "lab"', '-1'])
  expect(users).toEqual(REPORT.users.map(({ name, labels }) => ({ name, labels })))
})
