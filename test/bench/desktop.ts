/**
 * Times the real app: listings of 100,000 files as the page asks for them, and the main process's longest
 * pause during a 1 GiB add. Exits with 1 on a miss. `test/desktop/run.ts --bench` builds the app and runs it.
 */
import { randomBytes } from 'node:crypto'
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { levelsPolicy } from '../../shared/templates.ts'
import { App } from '../desktop/harness/app.ts'
import { withSession } from '../desktop/harness/seed.ts'

const FILES = 100_000
const ROUNDS = 5
const TARGET_MS = 100
const SORTS = ['name', 'size', 'mtime', 'label']
const WORDS = ['Invoice', 'letter', 'Scan', 'minutes', 'Résumé', 'contract', 'photo']
const policy = { ...levelsPolicy(2), users: [] }
const labels = policy.labels.map(({ name }) => name)
policy.users.push({ name: 'chair', labels })

const LAYOUTS = [
  { name: 'one-folder', title: 'One flat folder', folderOf: () => '' },
  { name: 'many-folders', title: '10,000 folders of ten', folderOf: (at) => `Client ${at % 10_000}` },
]
const QUERIES = {
  'open the folder': { folder: 'Archive' },
  'open it as a user': { folder: 'Archive', asUser: 'chair' },
  'search, all match': { folder: '', search: '.pdf' },
  'search, few match': { folder: '', search: 'resume 777' },
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

function report(name, ms, note = '') {
  if (ms > TARGET_MS) process.exitCode = 1
  console.log(
    `  ${name.padEnd(22)}${ms.toFixed(0).padStart(5)} ms  ${ms > TARGET_MS ? 'MISSED' : 'met   '}  ${note}`,
  )
}

/** Names, sizes and dates are in no common order, and the two labels are mixed in every folder. */
async function fill(session, dir, { name, folderOf }) {
  await session.createVault(join(dir, name), { policy })
  const vault = await session.open(join(dir, name))
  const source = join(dir, 'source', 'Archive')
  // The wider label comes first, since a folder takes new files only under a narrower one.
  for (const [half, label] of labels.toReversed().entries()) {
    for (let at = (half * FILES) / 2; at < ((half + 1) * FILES) / 2; at++) {
      const file = join(source, folderOf(at), `${WORDS[at % WORDS.length]} ${(at * 7919) % 100_003}.pdf`)
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, 'x'.repeat((at * 131) % 997))
      const time = 1.6e9 + ((at * 48_271) % 99_991) * 1000.123
      utimesSync(file, time, time)
    }
    const { added } = await vault.add([source], { label })
    if (added !== FILES / 2) throw new Error(`Only ${added} files were added under ${label}.`)
  }
  rmSync(source, { recursive: true })
}

/** Runs in the page. */
async function timeBrowse(input) {
  const start = performance.now()
  const answer = await window.keygrove.call({ group: 'files', method: 'browse', input })
  if (!answer.ok) throw new Error(answer.message)
  return { ms: performance.now() - start, total: answer.value.total }
}

/** Runs in the page: from the call that opens a vault until its first row is there, and until the list is whole. */
async function timeOpening(folder) {
  const start = performance.now()
  const until = async (holds) => {
    while (!holds()) await new Promise((resolve) => setTimeout(resolve, 5))
    return performance.now() - start
  }
  await window.keygrove.call({ group: 'vaults', method: 'open', input: { folder } })
  return [
    await until(() => document.querySelector('.file-name')),
    await until(() => document.querySelector('.file-tally').textContent === '1 item'),
  ]
}

async function benchListings(app, dir, { name, title }) {
  const browse = (query) => app.page.evaluate(timeBrowse, { sort: 'name', offset: 0, limit: 300, ...query })
  await app.answerDialog(join(dir, name))
  const [{ token }] = await app.call('app.choose', { kind: 'folder', title: 'Vault' })
  const [first, all] = await app.page.evaluate(timeOpening, token)
  const { ms } = await browse(QUERIES['open the folder'])
  console.log(
    `${title}: ms to the first row ${first.toFixed(0)}, to all ${all.toFixed(0)}, into its folder ${ms.toFixed(0)}`,
  )
  for (const [what, query] of Object.entries(QUERIES)) {
    const { total } = await browse(query)
    const cases = SORTS.flatMap((sort) =>
      [0, 0.5, 0.99].map((depth) => ({
        sort,
        descending: depth === 0.5,
        offset: Math.floor(total * depth),
        times: [],
      })),
    )
    for (let round = 0; round < ROUNDS; round++) {
      for (const { times, ...page } of cases) {
        // Another listing comes between, so that no answer is a remembered one.
        await browse({ folder: '' })
        times.push((await browse({ ...query, ...page })).ms)
      }
    }
    const slowest = (sort) =>
      Math.max(...cases.filter((one) => one.sort === sort).map(({ times }) => median(times)))
    const bySort = SORTS.map((sort) => `${sort} ${slowest(sort).toFixed(0)}`).join(', ')
    report(what, Math.max(...SORTS.map(slowest)), `${total.toLocaleString('en')} rows; by ${bySort}`)
  }
}

/** Runs in the main process. A pause is the time between two ticks of a 1 ms timer. */
function watchPauses() {
  let [last, longest] = [performance.now(), 0]
  const tick = () => {
    const now = performance.now()
    longest = Math.max(longest, now - last)
    last = now
  }
  const timer = setInterval(tick, 1)
  globalThis.longestPause = () => (clearInterval(timer), tick(), longest)
}

async function benchAdd(app, dir) {
  const file = join(dir, 'film.raw')
  const block = randomBytes(2 ** 24)
  for (let written = 0; written < 2 ** 30; written += block.length) appendFileSync(file, block)
  await app.openVault(join(dir, 'empty'))
  await app.answerDialog(file)
  const [{ token }] = await app.call('app.choose', { kind: 'file', title: 'Add' })
  const add = { group: 'files', method: 'add', input: { sources: [token], label: labels[0] } }
  const pauses = []
  for (let round = 0; round < ROUNDS; round++) {
    await app.electron.evaluate(watchPauses)
    // The task id turns progress reports on.
    const answer = await app.page.evaluate(
      (call) => window.keygrove.call({ ...call, taskId: crypto.randomUUID() }),
      add,
    )
    if (answer.value?.bytes !== 2 ** 30) throw new Error(`The add failed: ${answer.message}`)
    pauses.push(await app.electron.evaluate(() => globalThis.longestPause()))
    await app.call('files.remove', { paths: ['film.raw'] })
  }
  console.log('Adding 1 GiB')
  report(
    'longest pause',
    Math.max(...pauses),
    `of all rounds; the median round's is ${median(pauses).toFixed(0)}`,
  )
}

const dir = mkdtempSync(join(tmpdir(), 'keygrove-bench-'))
let app
try {
  const profile = join(dir, 'profile')
  await withSession(profile, async (session) => {
    for (const layout of LAYOUTS) await fill(session, dir, layout)
    await session.createVault(join(dir, 'empty'), { policy })
  })
  app = await App.launch({ profile })
  await app.unlock()
  const electron = await app.electron.evaluate(() => process.versions.electron)
  console.log(`Electron ${electron}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`)
  console.log(
    `Target ${TARGET_MS} ms. A listing's figure is the slowest median of ${ROUNDS}, over every sort at the top, middle and end.`,
  )
  for (const layout of LAYOUTS) {
    await benchListings(app, dir, layout)
    await app.press('Switch vault')
    await app.page.locator('.file-name').first().waitFor({ state: 'detached' })
  }
  await benchAdd(app, dir)
} finally {
  await app?.close()
  rmSync(dir, { recursive: true, force: true })
}
