import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { parseDocument } from '../../../main/documents/parse.ts'
import { BLOCK_TAGS, INLINE_TAGS, textOfPieces, textOfRows } from '../../../shared/documents.ts'
import { HOSTILE_HTML, mail, officeDocuments, withParts, written } from '../../support/documents.ts'
import { savedForms, sheetData, workbook } from '../input/forms.ts'

const ask = (want, name, bytes) => parseDocument({ want, name, bytes: new Uint8Array(Buffer.from(bytes)) })
const show = async (name, bytes = written(name)) =>
  (await ask('show', name, bytes)).answer ?? expect.unreachable()
const lines = (pieces) =>
  textOfPieces(pieces)
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
const withBody = (body) =>
  withParts(written('agreement.docx'), {
    'word/document.xml': (xml) => xml.replace(/<w:body>.*<\/w:body>/s, `<w:body>${body}</w:body>`),
  })

describe('Word', () => {
  test('shows clauses under their numbers, with tables, notes, comments and margins', async () => {
    const { pieces, pictures, note } = await show('agreement.docx')
    expect(lines(pieces)).toEqual([
      'Privileged and confidential',
      'Lease agreement',
      'The landlord lets the café at Hauptstraße 4 to the tenant.1',
      'Part I Terms',
      '1. Rent',
      '1.1 The tenant’s rent is due each month.',
      '1.2 It covers:',
      '(a) heating;',
      '(b) water.',
      'Monthly rent',
      'First year',
      '1,850',
      '2. Notice',
      '2.1 The notice period is ninety days.',
      'See the house rules.',
      'Part II Schedule',
      '• The tenant keeps <script>alert(1)</script> as text.',
      '1 The cellar is included.',
      'Comment by partner: Agreed by phone.',
      'Matter 2026-117',
    ])
    expect(note).toMatch(/tracked changes/)
    expect(pictures.map(({ type }) => type)).toEqual(['image/png'])
    expect(JSON.stringify(pieces)).toMatch(/"alt":"Floor tiles","picture":0}.*"alt":"Linked plan"}/)
    expect(JSON.stringify(pieces)).not.toMatch(/example\.invalid|nowhere/)
  })

  test('a list counts on under another name, starts again where it says so, and repeats no number for equal text', async () => {
    const item = (list, level, text) =>
      `<w:p><w:pPr><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr></w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`
    const level = (at, format, text, more = '') =>
      `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/>${more}<w:lvlText w:val="${text}"/></w:lvl>`
    const numbering = `<w:numbering xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
      <w:abstractNum w:abstractNumId="7">${level(0, 'upperRoman', '%1.')}${level(1, 'lowerLetter', '%1.%2', '<w:isLgl/>')}</w:abstractNum>
      <w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="7"/></w:num>
      <w:num w:numId="3"><w:abstractNumId w:val="7"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride></w:num></w:numbering>`
    const body = [
      item(1, 0, 'Same'),
      item(0, 0, 'Same'),
      item(2, 0, 'Same'),
      item(2, 1, 'Below'),
      item(3, 0, 'Again'),
      item(3, 0, 'On'),
    ]
    const { pieces } = await show(
      'a.docx',
      withParts(withBody(body.join('')), { 'word/numbering.xml': numbering }),
    )
    expect(lines(pieces).slice(1, 7)).toEqual([
      'I. Same',
      'Same',
      'II. Same',
      '2.1 Below',
      'IX. Again',
      'X. On',
    ])
  })
})

describe('tables', () => {
  test('a workbook shows each sheet as it is formatted', async () => {
    const { sheets } = await show('ledger.xlsx')
    expect(sheets.map(({ name, hidden, rows }) => [name, hidden, textOfRows(rows)])).toEqual([
      [
        'Fees',
        false,
        'Fees for 2026\nDay\tWork\tFee\tTax\n02.03.2026\tLease, Zürich café\t1,250.50\t19%\n' +
          '09.03.2026\t=HYPERLINK("https://example.invalid")\t300.00\t7%\nTotal\t\t1,550.50',
      ],
      ['Costs', false, 'Court fee\t85.00'],
      ['Notes', true, 'Discount offered'],
    ])
  })

  test('CSV is cut at its own delimiter, in any usual encoding', async () => {
    const rowsOf = async (name, bytes?) => (await show(name, bytes)).sheets[0].rows.map(({ cells }) => cells)
    expect((await rowsOf('ledger.csv'))[2]).toEqual(['02.03.2026', 'Lease, Zürich café', '1,250.50', '19%'])
    for (const { form, bytes } of savedForms('Fee;Work\n1,5;"café\n""a"";b"\n2,5;x\n'))
      expect(await rowsOf('a.csv', bytes), form).toEqual([
        ['Fee', 'Work'],
        ['1,5', 'café\n"a";b'],
        ['2,5', 'x'],
      ])
    expect(await rowsOf('a.csv', 'sep=|\na,b,c|d\n')).toEqual([['a,b,c', 'd']])
    expect(await rowsOf('a.tsv', 'a, b\tc\n')).toEqual([['a, b', 'c']])
    expect(await rowsOf('a.csv', 'one\ntwo')).toEqual([['one'], ['two']])
  })

  test('of a large table, the first rows are shown and the cut is named', async () => {
    const { sheets, note } = await show(
      'a.xlsx',
      workbook({ Wide: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(100) }),
    )
    expect([sheets[0].rows.length, note]).toEqual([30, expect.stringContaining('first rows')])
  })
})

describe('mail', () => {
  test.each(['\n', '\r'])('whose lines end in %j reads the same', async (end) => {
    const text = String(mail({ body: 'The keys are with the caretaker.', attached: { 'Fees.txt': '12' } }))
    expect(await show('a.eml', text.replaceAll('\r\n', end))).toEqual(await show('a.eml', text))
  })

  test('keeps its text, its own pictures and its attachments, and nothing that could run or load', async () => {
    const { headers, body, attachments } = await show('a.eml', officeDocuments()['Letter.eml'])
    expect(Object.fromEntries(headers)).toMatchObject({
      From: 'Kanzlei Zürich <counsel@example.invalid>',
      Subject: 'Lease for the café',
    })
    expect(lines(body.pieces)).toEqual(['Please sign the enclosed lease.', 'Deposit', '5,550'])
    expect(attachments.map(({ name }) => name)).toEqual(['Signed.pdf', 'Earlier.eml'])
    expect(body.pictures).toHaveLength(1)
    const text = JSON.stringify(body.pieces)
    expect([HOSTILE_HTML.includes('example.invalid'), /example\.invalid|ran|Unseen/.test(text)]).toEqual([
      true,
      false,
    ])
    for (const [, tag] of text.matchAll(/"tag":"(\w+)"/g))
      expect([...BLOCK_TAGS, ...INLINE_TAGS]).toContain(tag)
  })

  test('in Windows-1252 keeps its euro sign, and a path in an attachment’s name is dropped', async () => {
    const bytes = mail({
      type: 'text/plain; charset=windows-1252',
      body: Buffer.from('5 \x80 f\xfcr', 'latin1'),
      attached: { '../../a.txt': 'a' },
    })
    expect(await show('a.eml', bytes)).toMatchObject({
      body: { pieces: [expect.stringContaining('5 € für')] },
      attachments: [{ name: 'a.txt' }],
    })
  })

  test('nested without end is flattened', async () => {
    const { body } = await show('a.eml', mail({ type: 'text/html', body: `${'<div><b>'.repeat(5000)}deep` }))
    expect([lines(body.pieces), JSON.stringify(body.pieces).length < 2000]).toEqual([['deep'], true])
  })
})

test.each([
  [
    'a.docx',
    () => withParts(written('agreement.docx'), { 'word/styles.xml': Buffer.alloc(17 << 20, ' ') }),
    /more than the limit of 16 MiB/,
  ],
  [
    'a.xlsx',
    () => withParts(written('ledger.xlsx'), { 'xl/styles.xml': Buffer.alloc(65 << 20, ' ') }),
    /more than the limit of 64 MiB/,
  ],
  [
    'a.xlsx',
    () => workbook({ Sparse: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(1000) }),
    /10,000,000 cells/,
  ],
  [
    'a.docx',
    () => zipSync(Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [at, new Uint8Array()]))),
    /10,000 parts/,
  ],
  ['a.eml', () => mail({ type: 'text/html', body: '<p>a</p>'.repeat(160_000) }), /too long to show/],
  [
    'a.docx',
    () =>
      withParts(written('agreement.docx'), {
        'word/document.xml': (xml) => xml.replace('?>', '?><!DOCTYPE a [<!ENTITY e SYSTEM "a.txt">]>'),
      }),
    /damaged/,
  ],
  ['a.docx', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), /password/],
  ['a.docx', () => written('agreement.docx').subarray(0, 3000), /damaged/],
  ['a.docx', () => workbook({ A: sheetData([['a']]) }), /not what its name says/],
  ['a.eml', () => 'Dear tenant', /not a mail/],
])('%s is refused by its cause (%#)', async (name, make, cause) => {
  expect((await ask('show', name, make())).refusal).toMatch(cause)
})
