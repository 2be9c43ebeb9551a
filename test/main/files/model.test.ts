import { afterEach, describe, expect, test, vi } from 'vitest'
import { labelFor } from '../../../main/files/feeds.ts'
import { findRenames } from '../../../main/files/renames.ts'
import { live } from './model/steps.ts'

vi.mock('../../../main/files/feeds.ts', { spy: true })
vi.mock('../../../main/files/renames.ts', { spy: true })
afterEach(() => {
  for (const spy of [labelFor, findRenames]) vi.mocked(spy).mockReset()
})

/** For a longer search: MODEL_LIVES=300 MODEL_STEPS=80. */
const LIVES = Number(process.env.MODEL_LIVES ?? 8)
const STEPS = Number(process.env.MODEL_STEPS ?? 50)

test.each([...Array(LIVES).keys()])('routine %i gives nobody a file, and loses none', async (seed) => {
  expect(await live(seed, STEPS)).toHaveLength(STEPS)
})

describe('the routines fail', () => {
  async function liveAll(prepare?) {
    for (let seed = 0; seed < LIVES; seed++) await live(seed, STEPS, prepare)
  }

  test("if a new file takes its source's label, and not its folder's", async () => {
    vi.mocked(labelFor).mockImplementation(({ rules }, feed) => rules.labelAt(feed.path)!)
    await expect(liveAll()).rejects.toThrow(/^leak: /)
  })

  test('if renamed files are not recognised', async () => {
    vi.mocked(findRenames).mockResolvedValue({ sure: new Map(), likely: new Map() })
    await expect(liveAll()).rejects.toThrow(/^leak: /)
  })

  test('if no history is kept', async () => {
    await expect(liveAll(({ real }) => real.vault.keepHistory(0))).rejects.toThrow(/^lost: /)
  })
})
