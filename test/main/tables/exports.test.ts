/** Staff lists in the layouts that offices export. */
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { problems, read, review } from './support.ts'

const sample = (name) => readFileSync(new URL(`../../fixtures/tables/${name}`, import.meta.url))
const TWO = 'Payroll Clerk: Finance; Front Desk: Staff'

test.each([
  ['microsoft-365.csv', TWO],
  ['google-workspace.csv', TWO],
  ['active-directory.csv', TWO],
  ['surname-first.csv', 'Erste Prüfer: Finance; Zweite Prüfer: Staff'],
  ['ticks.csv', 'chair: Board; payroll: Finance, People'],
  ['merged-heading.xlsx', 'payroll: Finance, People'],
  ['two-line-heading.csv', 'payroll: Finance'],
  ['form-control.xlsx', 'payroll: Finance'],
  ['no-addresses.xlsx', 'payroll: Finance'],
])('%s is read', (name, users) => {
  expect(read(sample(name))).toBe(users)
  expect(review(sample(name)).warnings).toEqual([])
})

test.each([
  ['namesakes.csv', /^columns: Rows 2 and 3 .*"clerk".*"email"/],
  ['unquoted-labels.csv', /^columns: Cell C2 .*"People".*"notes" is not read/],
  ['error-cell.xlsx', /^cell: Cell C2 .*#REF!/],
  ['not-available.csv', /^cell: Cell A2 .*#N\/A/],
  ['hidden-row.xlsx', /^hidden: Row 3 .*"leaver"/],
])('%s is refused', (name, problem) => {
  expect(problems(sample(name))[0]).toMatch(problem)
  expect(review(sample(name)).users).toEqual([])
})

test.each([
  [
    'Entra',
    'id,userPrincipalName,displayName,surname,givenName,accountEnabled,jobTitle,department\n1,p@example.org,Payroll Clerk,Clerk,Payroll,True,,Finance\n2,d@example.org,Front Desk,Desk,Front,True,,Staff',
  ],
  [
    'Microsoft 365 in German',
    'Anzeigename;Benutzerprinzipalname;Abteilung\nPayroll Clerk;p@example.org;Finance\nFront Desk;d@example.org;Staff',
  ],
  [
    'Microsoft 365 in French',
    'Nom d’affichage;Prénom;Nom;Département\nPayroll Clerk;Payroll;Clerk;Finance\nFront Desk;Front;Desk;Staff',
  ],
  [
    'Outlook',
    'Title,First Name,Middle Name,Last Name,Company,Department,Job Title,Categories\n,Payroll,,Clerk,Firm,,,Finance\n,Front,,Desk,Firm,,,Staff',
  ],
  [
    'Active Directory with groups',
    'Name,GivenName,Surname,MemberOf\nPayroll Clerk,Payroll,Clerk,"CN=Finance,OU=Board,DC=example"\nFront Desk,Front,Desk,"CN=Staff,OU=Board,DC=example"',
  ],
  [
    'Google with units only',
    'First Name [Required],Last Name [Required],Org Unit Path [Required],Department\nPayroll,Clerk,/Finance,\nFront,Desk,/Staff,',
  ],
  ['a French HR system', 'Matricule;Nom;Prénom;Service\n1;Clerk;Payroll;Finance\n2;Desk;Front;Staff'],
  ['a Spanish HR system', 'Nombre;Apellidos;Departamento\nPayroll;Clerk;Finance\nFront;Desk;Staff'],
  [
    'one with two surnames',
    'Primer apellido;Segundo apellido;Nombre;Área\nClerk;;Payroll;Finance\nDesk;;Front;Staff',
  ],
  [
    'a report with a title',
    'Headcount,December\nRun by,HR\n\nEmployee Name,Cost unit,Room\nPayroll Clerk,Finance,#N/A\nFront Desk,Staff,2',
  ],
  [
    'a full name beside a first name',
    'name,first name,labels\nPayroll Clerk,Payroll,Finance\nFront Desk,Front,Staff',
  ],
  ['a grid of yes and no', 'Mitarbeiter;Finance;Staff\nPayroll Clerk;ja;nein\nFront Desk;;✓'],
  ['numbered groups', 'Name,Group 1,Group 2\nPayroll Clerk,Finance,\nFront Desk,,Staff'],
])('the layout of %s is read', (_system, text) => {
  expect(read(text)).toBe(TWO)
})

test('the columns that were used are named', () => {
  expect(review(sample('google-workspace.csv'))).toMatchObject({ nameColumns: [0, 1], labelColumns: [6] })
})

test.each([
  ['two columns that disagree', 'Name,Department,Team\nclerk,Finance,People'],
  ['only a job title', 'Name,Job title\nclerk,Staff'],
  ['a grid beside a department', 'Name,Department,Board\nclerk,Finance,x'],
])('with %s, the headings are listed and the owner is asked', (_doubt, text) => {
  expect(problems(text)).toEqual([
    expect.stringMatching(/^columns: .*which column gives the labels.*Row 1 has "Name", /),
  ])
  expect(read(text, { labelColumns: ['b'] })).toMatch(/^clerk: (Finance|Staff)$/)
})

test('columns in any language can be chosen, by heading, letter or position', () => {
  const text = 'Lista\nCognome,Nome,Reparto\nClerk,Payroll,Finance'
  expect(problems(text)[0]).toMatch(/where the names are.*Row 2 has "Cognome", "Nome", "Reparto"/)
  for (const nameColumns of [
    ['nome', 'Cognome'],
    ['B', 'A'],
    [1, 0],
  ])
    expect(read(text, { nameColumns })).toBe('Payroll Clerk: Finance')
  expect(() => read(text, { nameColumns: ['Name'] })).toThrow(/no column "Name"/)
  expect(problems(text, { nameColumns: [2], labelColumns: [2] })[0]).toMatch(/both names and labels/)
})

test('a first person is not taken for the header', () => {
  expect(problems('chair,Board\nclerk,Staff', { nameColumns: [0], labelColumns: [1] })[0]).toMatch(
    /where a heading should be/,
  )
})

test('each unknown department is listed once, and becomes a label, a new label or nothing', () => {
  const text = 'Name,Department\na,Accounts\nb,Legal\nc,accounts\nd,"Sales, North"\ne,Staff\nf,Finanse;Staff'
  expect(review(text).unknown).toEqual([
    { value: 'Accounts', rows: 2 },
    { value: 'Legal', rows: 1 },
    { value: 'Sales', rows: 1 },
    { value: 'North', rows: 1 },
    { value: 'Finanse', rows: 1, nearest: 'Finance' },
  ])
  expect(problems(text)).toHaveLength(5)
  const values = Object.entries({
    Accounts: 'finance',
    Legal: 'Legal',
    'Sales, North': null,
    Finanse: null,
  }).map(([value, label]) => ({ value, label }))
  const choices = { values, newLabels: ['Legal', 'Unused'] }
  expect(read(text, choices)).toBe('a: Finance; b: Legal; c: Finance; e: Staff; f: Staff')
  expect(review(text, choices)).toMatchObject({
    newLabels: ['Legal'],
    warnings: [expect.stringMatching(/"d" no label, and is left out/)],
  })
  expect(() => read(text, { values })).toThrow(/no label "Legal"/)
})
