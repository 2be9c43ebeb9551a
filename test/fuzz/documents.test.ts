/** Documents that are mutated inside their zip, where a checksum does not stop it. */
import * as fc from 'fast-check'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { parseDocument } from '../../main/documents/parse.ts'
import { BLOCK_TAGS, INLINE_TAGS } from '../../shared/documents.ts'
import { edited, EDITS } from '../format/mutate.ts'
import { HOSTILE_HTML, mail, withParts, written } from '../support/documents.ts'

const RUNS = { numRuns: Math.ceil(Number(process.env.FUZZ_RUNS ?? 300) / 6), seed: 20_261_224 }

function mutatedParts(name) {
  const parts = Object.entries(unzipSync(written(name)))
  return fc
    .tuple(fc.constantFrom(...parts), EDITS)
    .map(([[part, bytes], edits]) => withParts(written(name), { [part]: edited(bytes, edits) }))
}

test.each([
  ['a.docx', mutatedParts('agreement.docx')],
  ['a.xlsx', mutatedParts('ledger.xlsx')],
  ['a.csv', EDITS.map((edits) => edited(written('ledger.csv'), edits))],
  [
    'a.eml',
    EDITS.map((edits) => mail({ type: 'text/html', body: edited(Buffer.from(HOSTILE_HTML), edits) })),
  ],
])('a mutated %s is refused in plain words, or shown with listed elements only', async (name, samples) => {
  let shown = 0
  const property = fc.asyncProperty(samples, async (bytes) => {
    const { answer, refusal } = await parseDocument({ want: 'show', name, bytes })
    if (refusal) return void expect(refusal).toMatch(/^(is damaged|spans more)/)
    shown++
    JSON.stringify(structuredClone(answer), (key, value) => {
      if (key === 'tag') expect([...BLOCK_TAGS, ...INLINE_TAGS]).toContain(value)
      expect(key).not.toMatch(/^(href|src|style)$/)
      return value
    })
  })
  await fc.assert(property, RUNS)
  expect(shown).toBeGreaterThan(0)
})
