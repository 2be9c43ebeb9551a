/** Searching inside 2,000 documents in an open vault: a first time, and then for other words. */
import { join } from 'node:path'
import { createEngine } from '../../main/engine/engine.ts'
import { mail, written } from '../support/documents.ts'
import { writeTree } from '../support/tree.ts'
import { figure, Samples, table, type Target } from './measure.ts'
import { PASSPHRASE } from './tools.ts'

const DOCUMENTS = 2000
const prose = (number: number) =>
  Array.from({ length: 200 }, (_, at) => `Clause ${at} of matter ${number}: the tenant pays the rent.`).join(
    '\n',
  )
const MAKERS = {
  docx: () => written('agreement.docx'),
  xlsx: () => written('ledger.xlsx'),
  pdf: () => written('agreement.pdf'),
  eml: (number: number) => mail({ body: prose(number) }),
  txt: prose,
}

export async function searching(folder: string, rounds: number): Promise<Target[]> {
  const kinds = Object.entries(MAKERS)
  const documents = Array.from({ length: DOCUMENTS }, (_, number) => {
    const [ending, make] = kinds[number % kinds.length]
    return [`matter-${number >> 5}/${number}.${ending}`, make(number)]
  })
  const path = join(folder, 'vault')
  const engine = createEngine({ profile: join(folder, 'profile') })
  let session = await engine.createKeyring(PASSPHRASE)
  await session.createVault(path, { policy: { labels: [{ name: 'Staff', reads: [] }], users: [] } })
  const source = writeTree(join(folder, 'documents'), Object.fromEntries(documents))
  await (await session.open(path)).add([source], { label: 'Staff' })

  const samples = new Samples()
  for (let round = 0; round < rounds; round++) {
    // Locking forgets what was read.
    await session.lock()
    session = await engine.unlock(PASSPHRASE)
    const vault = await session.open(path)
    for (const [name, words] of Object.entries({ first: 'matter 1004', second: 'zurich' })) {
      const { matches, unread } = await samples.time(name, () => vault.search(words))
      if (matches.length === 0 || unread.length > 0) throw new Error(`The ${name} search went wrong.`)
    }
  }
  await engine.close()
  const [first, second] = [samples.seconds('first'), samples.seconds('second')]
  table(
    `Search in 2,000 documents: seconds, medians of ${rounds}`,
    ['First', 'Second'],
    [[figure(first), figure(second, 3)]],
  )
  return [{ work: 'A second search', value: second / first, limit: 0.1, unit: '× the first' }]
}
