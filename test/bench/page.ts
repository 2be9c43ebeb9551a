/** The reader's page: opening a large share, and the memory that saving a large file takes. */
import { spawn } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { DEFAULT_COST } from '../../main/format/kdf.ts'
import { PAGE_NAME } from '../../shared/page.ts'
import { writeBarePage } from '../browser/bare-page.ts'
import { BROWSERS, launch, Tab } from '../browser/tab.ts'
import { GIB, makeFile, makeTree } from './data.ts'
import { figure, isInstalled, remove, Samples, sh, table, type Target } from './measure.ts'
import { KEYGROVE, TOOLS } from './tools.ts'

const DISPLAY = ':77'

function shareOf(folder: string, source: string) {
  const [vault, stick] = [join(folder, 'vault'), join(folder, 'stick')]
  remove(vault, stick)
  sh(
    `${TOOLS.keygrove.prepare}; ${TOOLS.keygrove.encrypt}; ${KEYGROVE} user add "$1" client --label Staff`,
    vault,
    source,
  )
  const { stdout } = sh(`${KEYGROVE} share "$1" --user client --out "$2" --json`, vault, stick)
  remove(vault)
  return { stick, file: join(stick, PAGE_NAME), words: JSON.parse(stdout).passphrases.client }
}

/** From Enter in the words' field until the first row is drawn. */
function timeOpening() {
  addEventListener('keydown', ({ key }) => key === 'Enter' && (window.start = performance.now()), true)
  window.opened = new Promise((resolve) =>
    new MutationObserver(
      () => document.querySelector('.file-name') && resolve(performance.now() - window.start),
    ).observe(document.body, { childList: true, subtree: true }),
  )
}

async function opening(folder: string, rounds: number): Promise<Target[]> {
  makeTree(join(folder, 'tree'), 20_000, 4096)
  const { stick, file, words } = shareOf(folder, join(folder, 'tree'))
  const [bare, samples] = [await writeBarePage(folder), new Samples()]
  const note = (name: string, ms: number) =>
    samples.add(name, { seconds: ms / 1000, megabytes: NaN, stdout: '' })
  for (const name of BROWSERS) {
    const running = await launch(name)
    // A browser that has just started is busy with itself.
    await setTimeout(5000)
    for (let round = 0; round < rounds; round++) {
      const alone = await Tab.open(name, running, bare)
      await setTimeout(1000)
      note(`${name} argon2`, await alone.page.evaluate((cost) => window.timeArgon2(cost), DEFAULT_COST))
      await alone.page.close()
      const tab = await Tab.open(name, running, file)
      await tab.chooseFolder(stick)
      await setTimeout(1000)
      await tab.page.evaluate(timeOpening)
      await tab.typeWords(words)
      note(name, await tab.page.evaluate(() => window.opened))
      await tab.page.close()
    }
    await running.close()
  }
  const rows = BROWSERS.map((name) => [
    name,
    figure(samples.seconds(`${name} argon2`)),
    figure(samples.seconds(name)),
  ])
  table(
    `The page (${figure(statSync(file).size / 1e6)} MB), in seconds`,
    ['Browser', 'Argon2', 'Opening 20,000 files'],
    rows,
  )
  return BROWSERS.map((name) => ({
    work: `Open 20,000 files in ${name}`,
    value: samples.seconds(name) / samples.seconds(`${name} argon2`),
    limit: 3,
    unit: '× Argon2',
  }))
}

/** The proportional set size of all of the browser's processes. */
function megabytesOf(group: number) {
  const kibibytes = readdirSync('/proc').map((pid) => {
    try {
      if (Number(readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')[2]) !== group) return 0
      return Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1])
    } catch {
      return 0
    }
  })
  return (kibibytes.reduce((a, b) => a + b) * 1024) / 1e6
}

/** In a real window, since a headless browser has no Save dialog. */
async function saving(folder: string, disk: string): Promise<Target> {
  const target = { work: 'Memory that saving 2 GiB adds in Chromium', value: NaN, limit: 500, unit: ' MB' }
  if (!isInstalled('Xvfb') || !isInstalled('xdotool')) return target
  const [film, saved] = [makeFile(join(folder, 'film.bin'), 2 * GIB), join(disk, 'saved', 'film.bin')]
  const { stick, file, words } = shareOf(folder, film)
  mkdirSync(join(disk, 'saved'))
  const display = spawn('Xvfb', [DISPLAY, '-screen', '0', '1280x900x24'], { stdio: 'ignore' })
  await setTimeout(1000)
  const running = await launch('chromium', { headless: false, env: { ...process.env, DISPLAY } })
  try {
    const tab = await Tab.open('chromium', running, file)
    await tab.chooseFolder(stick)
    await tab.typeWords(words)
    await (await tab.find('[role=row]', 'film.bin')).click()
    const memory = () => megabytesOf(running.browser.process().pid)
    await setTimeout(5000)
    const before = memory()
    await tab.press('Save')
    await setTimeout(3000)
    sh(
      `export DISPLAY=${DISPLAY}; xdotool search --onlyvisible --name 'Save|Warning' windowfocus --sync key ctrl+a; xdotool type "$1"; sleep 1; xdotool key alt+s`,
      saved,
    )
    const start = performance.now()
    let peak = before
    for (; !(await tab.text()).includes('Saved “'); await setTimeout(250)) {
      peak = Math.max(peak, memory())
      if (performance.now() - start > 90_000) throw new Error(`Saving did not end: ${await tab.text()}`)
    }
    const seconds = (performance.now() - start) / 1000
    sh('cmp "$1" "$2"', film, saved)
    table(
      'Saving 2 GiB from the page',
      ['Seconds', 'Chromium before, MB', 'At its peak, MB'],
      [[figure(seconds, 0), figure(before, 0), figure(peak, 0)]],
    )
    return { ...target, value: peak - before }
  } finally {
    await running.close()
    display.kill()
  }
}

export async function readersPage(folder: string, disk: string, rounds: number) {
  return [...(await opening(folder, rounds)), await saving(folder, disk)]
}
