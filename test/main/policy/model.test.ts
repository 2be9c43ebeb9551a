import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { withDescendants } from '../../../main/policy/rotation.ts'
import { Draft, HISTORY } from '../../../main/write/draft.ts'
import { STRATEGIES } from '../../../shared/policy.ts'
import { live } from './model/steps.ts'
import { newUser, World } from './model/world.ts'

vi.mock('../../../main/policy/rotation.ts', { spy: true })
afterEach(() => void vi.mocked(withDescendants).mockReset())

/** For a longer search: MODEL_LIVES=50 MODEL_STEPS=60. */
const LIVES = Number(process.env.MODEL_LIVES ?? 3)
const STEPS = Number(process.env.MODEL_STEPS ?? 25)

describe.each(STRATEGIES)('with the %s strategy', (strategy) => {
  test.each([...Array(LIVES).keys()])('life %i keeps access exact and outsiders out', async (seed) => {
    expect(await live(strategy, seed, STEPS)).toHaveLength(STEPS)
  })
})

/** Top reads Middle, which reads Bottom. Each holds a file. */
async function ladder() {
  const bottom = { name: 'Bottom', reads: [] }
  const middle = { name: 'Middle', reads: [bottom] }
  const top = { name: 'Top', reads: [middle] }
  const world = await World.create([top, middle, bottom], [newUser('clerk', [middle])])
  for (const label of world.labels) await world.write(label.name, label, { file: label.name })
  await world.expectSecrecy()
  const apply = (edit: () => unknown, options = {}) =>
    world.change(() => (edit(), { kind: 'apply', policy: world.document() }), options)
  return { world, top, middle, bottom, apply }
}

/** Nobody loses access when Middle leaves Top, but Top's secret and the old tags still lead to Bottom's old key. */
async function admitLaterHolderOfOldParent() {
  const { world, top, apply } = await ladder()
  await world.export(world.users[0]!)
  await apply(() => (top.reads = []))
  await apply(() => world.users.push(newUser('newcomer', [top])))
  await world.export(world.users[1]!)
  await world.expectSecrecy()
}

test("a later holder of a former parent's secret opens nothing below it", async () => {
  await expect(admitLaterHolderOfOldParent()).resolves.toBeUndefined()
})

test('files of a label deleted before any export stay closed to readers of its former parent', async () => {
  const { world, top, middle, bottom, apply } = await ladder()
  const edit = () => {
    world.labels.pop()
    middle.reads = []
    world.files.get('Bottom/file')!.label = top
  }
  const impact = await apply(edit, { moveFiles: [{ from: bottom.name, to: top.name }] })
  expect(impact).toMatchObject({ rotated: [], reencryptBytes: 0 })
  await world.export(world.users[0]!)
  await world.expectSecrecy()
  await world.expectAccess()
})

test('the history is found open if it is encrypted under a label', async () => {
  const { world } = await ladder()
  await world.export(world.users[0]!)
  const { keyOf } = Draft.prototype
  const spy = vi.spyOn(Draft.prototype, 'keyOf').mockImplementation(function (this: Draft, shelf) {
    return keyOf.call(this, shelf === HISTORY ? this.hierarchy.findLabel('Bottom').id : shelf)
  })
  onTestFinished(() => spy.mockRestore())
  await world.office.vault.remove(['Top/file'])
  await expect(world.expectSecrecy()).rejects.toThrow('users open the history')
})

describe('with the rotation of forest descendants switched off', () => {
  const switchOff = () => vi.mocked(withDescendants).mockImplementation((_, labelIds) => new Set(labelIds))

  test('the invariant fails against real ciphertext', async () => {
    switchOff()
    await expect(admitLaterHolderOfOldParent()).rejects.toThrow('outsiders open objects of Bottom')
  })

  // `all-keys` has no descendants.
  test.each(['tree', 'shallow', 'chain'] as const)('the random lives fail with %s', async (strategy) => {
    switchOff()
    const liveAll = async () => {
      for (let seed = 0; seed < 4 * LIVES; seed++) await live(strategy, seed, STEPS)
    }
    await expect(liveAll()).rejects.toThrow(
      /^(what .+ reads|outsiders open|exposed labels|\S+ opens)|does not open under its key/,
    )
  })
})
