import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseBundle } from '../../main/format/bundle.ts'
import { toHex } from '../../main/format/bytes.ts'
import { encodeHead, encodePage } from '../../main/format/catalog.ts'
import { folderEntry } from '../../main/format/entry.ts'
import { decodeOwnerHead, decodeOwnerPage, SECTIONS } from '../../main/format/owner-state.ts'
import { decodeSteps } from '../../main/format/undo-steps.ts'
import { readBundlePassphrase, recoveryPhrase } from '../../main/format/words.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { cleanPath, isValidPath } from '../../shared/paths.ts'
import { fileEntry, Forge, newLabel } from '../format/forge.ts'
import { readVectors } from '../format/frozen.ts'
import { edited, EDITS, mutated } from '../format/mutate.ts'
import { readerOutcome } from '../format/reader/vectors.ts'
import { productOutcome } from '../format/vectors.ts'
import { openProfile, temporaryFolder } from '../support/office.ts'
import * as spell from '../format/spell.ts'

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 300), seed: 20_260_302 }
/** For properties that write a whole vault. */
const FEW_RUNS = { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 20) }
const { bytes, hex, OWNER, WORDS } = spell

const VECTORS = readVectors()
const samples = (kind: string, field = 'bytes') =>
  VECTORS.filter((vector) => vector.kind === kind && !vector.expected.error).map(({ input }) =>
    Buffer.from(input[field], 'hex'),
  )
const asBytes = (input: Uint8Array) => ({ bytes: hex(input) })
const underPersonalKey = (input: Uint8Array) => ({ ...asBytes(input), personalKey: hex(spell.PERSONAL_KEY) })
const asFile = (text: string) => ({ file: hex(text), passphrase: WORDS })
const OBJECT = spell.object([bytes('contents')])
const { input: OBJECT_INPUT } = VECTORS.find((vector) => vector.kind === 'object')
const { input: SEAL_INPUT } = VECTORS.find((vector) => vector.kind === 'seal')

/** Inputs in the shape of the vectors, by their kind and a description. */
const INPUTS = {
  'root, changed after signing': mutated(...samples('root')).map(asBytes),
  'root, signed after the change': mutated(...samples('root').map((root) => root.subarray(0, -64))).map(
    (body) => asBytes(OWNER.sign('root', body)),
  ),
  head: mutated(...samples('head')).map(asBytes),
  page: mutated(...samples('page')).map(asBytes),
  'versions, in a page of the history': mutated(...samples('versions')).map(asBytes),
  'renewal, sealed after the change': mutated(spell.renewalBody()).map((body) =>
    underPersonalKey(spell.renewal(body)),
  ),
  'reply, changed in transit': mutated(...samples('reply')).map(underPersonalKey),
  'reply, sealed after the change': mutated(spell.replyBody()).map((body) =>
    underPersonalKey(spell.reply(body)),
  ),
  record: mutated(...samples('record', 'plaintext')).map((input) => ({ plaintext: hex(input) })),
  seal: mutated(...samples('seal', 'sealed')).map((input) => ({ ...SEAL_INPUT, sealed: hex(input) })),
  'object, named after the change': mutated(OBJECT.bytes).map((input) => {
    return {
      ...OBJECT_INPUT,
      ...asBytes(input),
      id: hex(spell.sha256(input.subarray(0, 44), input.subarray(-32))),
    }
  }),
  'bundle, changed in transit': mutated(bytes(spell.armoured())).map((file) =>
    asFile(String(file).replaceAll('\0', ' ')),
  ),
  'bundle, signed and sealed after the change': mutated(
    spell.bundleBody({ personalKey: spell.PERSONAL_KEY }),
  ).map((body) => asFile(spell.armoured(spell.sealedBundle(OWNER.sign('bundle', body), { version: 2 })))),
  phrase: mutated(bytes(recoveryPhrase(spell.id(7)))).map((input) => ({ words: String(input) })),
}

// Both runners let any error but their own through.
test.each(Object.keys(INPUTS))(
  'the product and the independent reader agree on a mutated %s',
  async (name) => {
    const [kind, scratch] = [name.split(',')[0], temporaryFolder()]
    let accepted = 0
    const property = fc.property(INPUTS[name], (input) => {
      const outcome = productOutcome({ kind, input, format: 2 }, scratch)
      expect(outcome).toEqual(readerOutcome({ kind, input, format: 2 }))
      if (!outcome.error) accepted++
    })
    await fc.assert(property, RUNS)
    // If none were accepted, a wrong signature or seal might be hiding the parser from the test.
    if (/signed|sealed|head|page/.test(name)) expect(accepted).toBeGreaterThan(RUNS.numRuns / 20)
  },
)

/** The engine reports an error that it did not expect as `io`, and no disk fails here. */
async function refusable<T>(action: () => T) {
  try {
    return await action()
  } catch (error) {
    if (!(error instanceof KeygroveError) || error.code === 'io') throw error
  }
}

test('a bundle header behind a valid checksum never asks for more than the capped cost', () => {
  const property = fc.asyncProperty(mutated(spell.sealedBundle().subarray(0, 42)), async (header) => {
    const { kdf } = (await refusable(() => parseBundle(spell.armoured(header)))) ?? {}
    expect(!kdf || (kdf.memoryKiB <= 262_144 && kdf.passes <= 8)).toBe(true)
  })
  return fc.assert(property, RUNS)
})

test('typed paths and words come out valid, or are refused', () => {
  const unit = fc.constantFrom('/', '.', '..', '\\', '\0', '\ud800', 'é', ' ', 'oak ', 'ZOO-')
  const property = fc.asyncProperty(
    fc.string({ unit, maxLength: 12 }),
    mutated(bytes(WORDS)),
    async (typed, words) => {
      const path = await refusable(() => cleanPath(typed))
      expect(!path || (isValidPath(path) && path.isWellFormed())).toBe(true)
      expect((await refusable(() => readBundlePassphrase(String(words)))) ?? WORDS).toMatch(
        /^[a-z]+( [a-z]+){6}$/,
      )
    },
  )
  return fc.assert(property, RUNS)
})

function ownerSections(top, below) {
  return {
    labels: [
      { id: 'a', name: 'Top', reads: ['b'], tag: top.tag, parent: null, secret: toHex(top.secret) },
      { id: 'b', name: 'Below', reads: [], tag: below.tag, parent: 'a' },
    ],
    users: [{ id: 'u', name: 'auditor', labels: ['b'], passphrase: { id: top.tag, words: WORDS } }],
    exposed: [{ pack: hex(spell.id(1)), label: 'b', bytes: 1 }],
    log: [{ generation: 1, time: '', action: 'create', summary: '', parents: [] }],
  }
}

test('mutated owner-state records are decoded or refused', () => {
  const sections = ownerSections(...[1, 2].map((n) => ({ tag: hex(spell.tag(n)), secret: spell.id(n) })))
  const pages = Object.fromEntries(
    SECTIONS.map((name, n) => [name, [[hex(spell.id(n)), hex(spell.id(n + 9))]]]),
  )
  const head = { name: 'a', strategy: 'tree', exported: true, keyGeneration: 1, changedAt: '', ...pages }
  const records = [head, ...Object.values(sections)].map((record) => bytes(JSON.stringify(record)))
  const property = fc.asyncProperty(mutated(...records), async (record) => {
    await refusable(() => decodeOwnerHead(record))
    for (const section of SECTIONS) await refusable(() => decodeOwnerPage(section, record))
  })
  return fc.assert(property, RUNS)
})

test('a mutated page of steps for undoing is decoded or refused', async () => {
  const steps = [
    { was: 'absent', ids: [100_001, 100_002] },
    { was: 'moved', from: 'the old place', to: 'the new place' },
  ]
  let accepted = 0
  const property = fc.asyncProperty(
    mutated(bytes(JSON.stringify(steps))),
    async (record) => void (await refusable(() => (decodeSteps(record), accepted++))),
  )
  await fc.assert(property, RUNS)
  expect([accepted > 0, accepted < RUNS.numRuns]).toEqual([true, true])
})

/** Runs `visit` on each forged vault, in a folder of its own. */
async function expectOfForgeries<T>(
  changes: fc.Arbitrary<T>,
  visit: (change: T, dir: string, session) => unknown,
) {
  const home = temporaryFolder()
  const { session } = await openProfile(join(home, 'profile'))
  const property = fc.asyncProperty(changes, async (change) => {
    const dir = mkdtempSync(join(home, 'run-'))
    await visit(change, dir, session)
    rmSync(dir, { recursive: true })
  })
  await fc.assert(property, FEW_RUNS)
}

test('a signed vault with a mutated catalog is read or refused, and stays inside the target', () =>
  expectOfForgeries(fc.tuple(fc.boolean(), EDITS), async ([inHead, edits], dir, session) => {
    const forge = new Forge()
    const stored = (record: Buffer, spoil: boolean) =>
      forge.record('catalog', forge.top.key, spoil ? edited(record, edits) : record)
    const packs = [forge.pack('one'), forge.pack('two')]
    const entries = [
      fileEntry('a/.a/a./x', packs),
      folderEntry(
        { path: 'a/b', mtimeMs: 0, mode: 0o755, ctimeMs: 0, inode: 0 },
        { id: 1, changed: 1, origin: 1 },
      ),
      fileEntry('b/...', [packs[1]]),
    ]
    const page = {
      twins: stored(encodePage(entries), !inHead),
      firstPath: entries[0].path,
      entries: 3,
      files: 2,
      bytes: 9,
    }
    const head = encodeHead({ name: 'Top', children: [forge.top.tag], covers: [], pages: [page] })
    forge.catalogs.set(forge.top.tag, stored(head, inHead))
    const place = forge.write(dir)
    await session.importBundle(place.bundle, WORDS)
    const vault = await refusable(() => session.open(place.vault))
    if (!vault) return
    await refusable(() => vault.list())
    await refusable(() => vault.browse({ folder: '', sort: 'name', offset: 0, limit: 9 }))
    await refusable(() => vault.extract([], { out: join(dir, 'out') }))
    await refusable(() => vault.verify())
    vault.close()
    expect(readdirSync(dir).filter((name) => name !== 'out')).toEqual(['user.kgbundle', 'vault'])
  }))

const MEMBER = fc.constantFrom('id', 'name', 'reads', 'tag', 'parent', 'secret', 'labels', 'label')
const VALUE = fc.constantFrom(
  'a',
  'b',
  'c',
  'Top',
  '',
  'f'.repeat(32),
  null,
  undefined,
  [],
  ['a'],
  ['b', 'b'],
  ['c'],
)

test('a signed vault with a mutated owner state is recovered or refused', () =>
  expectOfForgeries(fc.tuple(fc.nat(3), MEMBER, VALUE), async ([at, member, value], dir, session) => {
    const forge = new Forge()
    const below = newLabel('Below', forge.top)
    const sections = ownerSections(forge.top, below)
    Object.values(sections).flat()[at][member] = value
    forge.head([], forge.top, [below])
    forge.head([], below)
    forge.owner(sections)
    const place = forge.write(dir)
    if (!(await refusable(() => session.recover(place.vault, recoveryPhrase(forge.ownerKey))))) return
    const vault = await session.open(place.vault)
    for (const report of ['status', 'users', 'accessReport', 'plan']) await refusable(() => vault[report]())
    expect((await vault.policy()).labels).toHaveLength(2)
    vault.close()
  }))
