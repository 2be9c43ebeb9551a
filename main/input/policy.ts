import { KeygroveError } from '../../shared/errors.ts'
import { checkLimit, nameKey, type Policy, POLICY_LIMITS } from '../../shared/policy.ts'
import { parseJson } from './json.ts'
import { cleanName, trimName } from './names.ts'
import { didYouMean } from './nearest.ts'
import { readInput } from './read.ts'
import { decodeNames, quoted } from './text.ts'

export const MAX_POLICY_BYTES = 64 * 1024 * 1024

/** Keys that can only be remarks. They are passed over, and are not stored. */
const REMARK = /^(\$schema|[$_]?comments?|description|notes?|remarks?)$/

/** A label or a user before its references to labels are resolved. */
interface Item {
  id?: string
  name: string
  links: unknown[]
}

function bad(message: string): KeygroveError {
  return new KeygroveError('bad-input', message)
}

/** An object's fields under their proper keys. An unknown key is refused: ignored, it could drop access. */
function fields(value: unknown, keys: string[], owner: () => string): Record<string, unknown> {
  const expected = (): string => keys.map(quoted).join(', ')
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw bad(`${owner()} must be an object in braces, with the keys ${expected()}.`)
  }
  const found: Record<string, unknown> = {}
  for (const [written, field] of Object.entries(value)) {
    const key = keys.includes(written) ? written : nameKey(written)
    if (!keys.includes(key)) {
      if (REMARK.test(key)) continue
      const advice = didYouMean(written, keys, `the keys are ${expected()}`)
      throw bad(`${owner()} has the unknown key ${quoted(written)}; ${advice}`)
    }
    if (key in found) throw bad(`${owner()} has the key ${quoted(key)} twice; keep one.`)
    found[key] = field
  }
  return found
}

function list(value: unknown, key: string, owner: () => string): unknown[] {
  if (value === undefined || value === null) return []
  if (Array.isArray(value)) return value
  throw bad(`${owner()} has a value for ${quoted(key)} that is not a list; put it in square brackets.`)
}

function readItems(values: unknown[], kind: 'Label' | 'User', linkKey: string): Item[] {
  const keys = ['name', linkKey, 'id']
  const names = new Set<string>()
  const ids = new Set<string>()
  const noun = kind.toLowerCase()
  return Array.from(values, (value, index) => {
    const owner = (): string => `${kind} ${index + 1} of the policy`
    const item = fields(value, keys, owner)
    const name = cleanName(item.name, owner)
    const key = nameKey(name)
    if (names.has(key)) {
      throw bad(`The policy names the ${noun} ${quoted(name)} twice (letter case aside); keep or rename one.`)
    }
    names.add(key)
    const named = (): string => `The ${noun} ${quoted(name)}`
    const links = list(item[linkKey], linkKey, named)
    if (item.id === undefined || item.id === null) return { name, links }
    const id = typeof item.id === 'string' ? item.id.trim() : ''
    if (id === '' || id.length > POLICY_LIMITS.nameLength) {
      throw bad(`${named()} has an id that Keygrove did not give it; remove the id.`)
    }
    if (ids.has(id))
      throw bad(`${named()} has the same id as another ${noun}; remove the id from the new one.`)
    ids.add(id)
    return { id, name, links }
  })
}

/**
 * Checks a policy document and spells every reference to a label as the label itself is spelt.
 * Cycles are found when the order is built.
 */
export function normalisePolicy(value: unknown): Policy {
  const whole = (): string => 'The policy'
  const document = fields(value, ['labels', 'users'], whole)
  const labelValues = list(document.labels, 'labels', whole)
  const userValues = list(document.users, 'users', whole)
  if (labelValues.length === 0) throw bad('The policy has no labels; list at least one under "labels".')
  checkLimit(labelValues.length, POLICY_LIMITS.labels, 'labels', whole())
  checkLimit(userValues.length, POLICY_LIMITS.users, 'users', whole())
  const labels = readItems(labelValues, 'Label', 'reads')
  const users = readItems(userValues, 'User', 'labels')
  const countLinks = (items: Item[]): number => items.reduce((sum, item) => sum + item.links.length, 0)
  checkLimit(countLinks(labels), POLICY_LIMITS.links, '"reads" entries', whole())
  checkLimit(countLinks(users), POLICY_LIMITS.links, 'labels given to users', whole())

  const exact = new Set(labels.map((label) => label.name))
  const byKey = new Map(labels.map((label) => [nameKey(label.name), label.name]))
  const resolve = ({ name, links }: Item, noun: string, verb: string): string[] => {
    const resolved = new Set<string>()
    for (const link of links) {
      if (typeof link !== 'string') {
        throw bad(`The ${noun} ${quoted(name)} ${verb} a label that is not text; put it in double quotes.`)
      }
      const label = exact.has(link) ? link : byKey.get(nameKey(trimName(link)))
      if (label === undefined) {
        const advice = didYouMean(link, exact, 'add it to the labels or remove it')
        throw new KeygroveError(
          'unknown-label',
          `The ${noun} ${quoted(name)} ${verb} the unknown label ${quoted(link)}; ${advice}`,
        )
      }
      resolved.add(label)
    }
    return [...resolved]
  }
  const identity = ({ id, name }: Item): { id?: string; name: string } =>
    id === undefined ? { name } : { id, name }
  return {
    labels: labels.map((label) => ({ ...identity(label), reads: resolve(label, 'label', 'reads') })),
    users: users.map((user) => ({ ...identity(user), labels: resolve(user, 'user', 'holds') })),
  }
}

export function parsePolicy(bytes: Uint8Array, source: string): Policy {
  const what = `policy file ${source}`
  return normalisePolicy(parseJson(decodeNames(bytes, what), what))
}

export function readPolicy(path: string): Policy {
  return parsePolicy(readInput(path, 'policy file', MAX_POLICY_BYTES), path)
}
