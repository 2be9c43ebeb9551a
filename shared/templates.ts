/** Ready-made policies of common shapes, for the command and the app. */
import { KeygroveError } from './errors.ts'
import { nameKey, type Policy, POLICY_LIMITS, type PolicyLabel } from './policy.ts'

/** A list of names, or how many to make up. */
export type Names = number | readonly string[]

export interface TemplateOptions {
  /** Adds one user for each label, named after it, as the paper's examples assume. On by default. */
  users?: boolean
  /** Other names for the template's `ends`. */
  ends?: readonly string[]
}

const LEVELS = ['Top secret', 'Secret', 'Confidential', 'Unclassified']
const DEPARTMENTS = ['Finance', 'People', 'Legal', 'Engineering']
const DEPARTMENT_ENDS = ['Board', 'Staff']
const CLIENTS = ['Client A', 'Client B', 'Client C']
const CLIENT_ENDS = ['Partners', 'Staff']
const COMPARTMENT_LEVELS = ['Secret', 'Confidential']
const COMPARTMENTS = ['Finance', 'Legal']
export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']

/** One ladder, highest level first. */
export function levelsPolicy(levels: Names = LEVELS, options: TemplateOptions = {}): Policy {
  checkSize(countOf(levels, 'levels'))
  const names = levelNames(levels)
  return finish(
    names.map((name, i) => ({ name, reads: names.slice(i + 1, i + 2) })),
    options,
  )
}

/** The board reads every department, and every department reads what is for all staff. */
export function departmentsPolicy(departments: Names = DEPARTMENTS, options: TemplateOptions = {}): Policy {
  checkSize(countOf(departments, 'departments') + 2)
  const names = listOf(departments, (i) => `Department ${i + 1}`)
  const [board, staff] = endsOf(options.ends ?? DEPARTMENT_ENDS)
  const middle = names.map((name) => ({ name, reads: [staff] }))
  return finish([{ name: board, reads: names }, ...middle, { name: staff, reads: [] }], options)
}

/** The partners read everything. A client's label reads no other, so a client never sees what is for staff. */
export function clientsPolicy(clients: Names = CLIENTS, options: TemplateOptions = {}): Policy {
  checkSize(countOf(clients, 'clients') + 2)
  const [partners, staff] = endsOf(options.ends ?? CLIENT_ENDS)
  const names = [staff, ...listOf(clients, (i) => `Client ${i + 1}`)]
  return finish([{ name: partners, reads: names }, ...names.map((name) => ({ name, reads: [] }))], options)
}

/** Each level, highest first, with each set of compartments. A label reads lower levels and subsets. */
export function compartmentsPolicy(
  levels: Names = COMPARTMENT_LEVELS,
  compartments: Names = COMPARTMENTS,
  options: TemplateOptions = {},
): Policy {
  const sets = 2 ** countOf(compartments, 'compartments')
  checkSize(countOf(levels, 'levels') * sets)
  const ladder = levelNames(levels)
  const topics = listOf(compartments, (i) => String.fromCharCode(65 + i))
  const nameOf = (level: number, set: number): string =>
    set === 0 ? ladder[level]! : `${ladder[level]} (${topics.filter((_, i) => set & (1 << i)).join(' + ')})`

  const labels: PolicyLabel[] = []
  for (let level = 0; level < ladder.length; level++) {
    for (let set = sets - 1; set >= 0; set--) {
      const reads = topics.flatMap((_, i) => (set & (1 << i) ? [nameOf(level, set ^ (1 << i))] : []))
      if (level + 1 < ladder.length) reads.push(nameOf(level + 1, set))
      labels.push({ name: nameOf(level, set), reads })
    }
  }
  return finish(labels, options)
}

/** The paper's I(n): every run of consecutive periods, which reads the runs inside it. */
export function intervalsPolicy(periods: Names = MONTHS, options: TemplateOptions = {}): Policy {
  const n = countOf(periods, 'periods')
  checkSize((n * (n + 1)) / 2)
  const names = listOf(periods, (i) => String(i + 1))
  const joiner = names.some((name) => /[-\s]/.test(name)) ? ' to ' : '-'
  const nameOf = (i: number, j: number): string => (i === j ? names[i]! : names[i] + joiner + names[j])

  const labels: PolicyLabel[] = []
  for (let span = n - 1; span >= 0; span--) {
    for (let i = 0, j = span; j < n; i++, j++) {
      labels.push({ name: nameOf(i, j), reads: span === 0 ? [] : [nameOf(i, j - 1), nameOf(i + 1, j)] })
    }
  }
  return finish(labels, options)
}

export type TemplateId = 'levels' | 'departments' | 'clients' | 'compartments' | 'intervals'
export type TemplateFieldId = 'levels' | 'departments' | 'clients' | 'compartments' | 'periods'

/** One list that the owner may fill in: a form field in the app, an option of the command. */
export interface TemplateField {
  id: TemplateFieldId
  title: string
  defaults: readonly string[]
}

export interface Template {
  id: TemplateId
  title: string
  description: string
  fields: readonly TemplateField[]
  /** The two labels that come from no list: the one that reads everything, and the one for all staff. */
  ends?: readonly string[]
  /** A field that is left out takes its defaults. */
  build(input?: Partial<Record<TemplateFieldId, Names>> & TemplateOptions): Policy
}

export const TEMPLATES: readonly Template[] = [
  {
    id: 'levels',
    title: 'Classification levels',
    description: 'Each level reads every level below it.',
    fields: [{ id: 'levels', title: 'Levels, highest first', defaults: LEVELS }],
    build: (input) => levelsPolicy(input?.levels, input),
  },
  {
    id: 'departments',
    title: 'Departments under a board',
    description: 'The board reads everything. Each department reads its own files and those for all staff.',
    fields: [{ id: 'departments', title: 'Departments', defaults: DEPARTMENTS }],
    ends: DEPARTMENT_ENDS,
    build: (input) => departmentsPolicy(input?.departments, input),
  },
  {
    id: 'compartments',
    title: 'Levels and compartments',
    description: 'A reader needs a high enough level and every compartment that a file belongs to.',
    fields: [
      { id: 'levels', title: 'Levels, highest first', defaults: COMPARTMENT_LEVELS },
      { id: 'compartments', title: 'Compartments', defaults: COMPARTMENTS },
    ],
    build: (input) => compartmentsPolicy(input?.levels, input?.compartments, input),
  },
  {
    id: 'intervals',
    title: 'Time intervals',
    description: 'A subscriber reads a run of periods, such as March to June, and nothing outside it.',
    fields: [{ id: 'periods', title: 'Periods, earliest first', defaults: MONTHS }],
    build: (input) => intervalsPolicy(input?.periods, input),
  },
  {
    id: 'clients',
    title: 'A firm with clients',
    description: 'A client reads their own matter and nothing else. Partners read everything.',
    fields: [{ id: 'clients', title: 'Clients or matters', defaults: CLIENTS }],
    ends: CLIENT_ENDS,
    build: (input) => clientsPolicy(input?.clients, input),
  },
]

function countOf(names: Names, things: string): number {
  const count = typeof names === 'number' ? names : names.length
  if (Number.isInteger(count) && count >= 1) return count
  throw new KeygroveError('bad-input', `The number of ${things} must be a whole number, 1 or more.`)
}

function checkSize(labels: number): void {
  if (labels <= POLICY_LIMITS.labels) return
  const count = Number.isSafeInteger(labels) ? labels.toLocaleString('en-US') : 'too many'
  const most = POLICY_LIMITS.labels.toLocaleString('en-US')
  throw new KeygroveError(
    'over-limit',
    `This template would have ${count} labels, and the most allowed is ${most}; choose a smaller size.`,
  )
}

function listOf(names: Names, makeUp: (i: number) => string): string[] {
  if (typeof names === 'number') return Array.from({ length: names }, (_, i) => makeUp(i))
  const trimmed = names.map((name) => name.trim())
  if (trimmed.includes('')) throw new KeygroveError('bad-input', 'A name is empty; fill it in or remove it.')
  checkNames(trimmed)
  return trimmed
}

function endsOf(names: readonly string[]): [string, string] {
  return listOf(names, String) as [string, string]
}

function levelNames(levels: Names): string[] {
  return listOf(levels, (i) => `Level ${Number(levels) - i}`)
}

function checkNames(names: readonly string[]): void {
  const taken = new Set<string>()
  for (const name of names) {
    if (name.length > POLICY_LIMITS.nameLength) {
      throw new KeygroveError(
        'over-limit',
        `The label "${name.slice(0, 40)}…" would be longer than ${POLICY_LIMITS.nameLength} characters; use shorter names.`,
      )
    }
    const key = nameKey(name)
    if (taken.has(key)) {
      throw new KeygroveError('bad-input', `The name "${name}" would appear twice; choose another.`)
    }
    taken.add(key)
  }
}

function finish(labels: PolicyLabel[], { users = true }: TemplateOptions): Policy {
  checkNames(labels.map(({ name }) => name))
  return { labels, users: users ? labels.map(({ name }) => ({ name, labels: [name] })) : [] }
}
