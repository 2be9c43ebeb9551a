import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { unzipSync, zipSync } from 'fflate'
import { expect, onTestFinished, test } from 'vitest'
import { writeSample } from '../../main/sample/sample.ts'
import { PAGE_NAME } from '../../shared/page.ts'
import { PRFS } from '../../shared/policy.ts'
import { flip } from '../faults/support/damage.ts'
import { builtPage } from '../support/cli.ts'
import { officeDocuments, written } from '../support/documents.ts'
import { coverUntil, MOMENTS_OF_A_DROP } from '../support/drops.ts'
import { copyOf, packsIn } from '../support/folders.ts'
import { makeOffice, readAll, readTree, temporaryFolder, writeTree } from '../support/office.ts'
import { inEachBrowser } from './suite.ts'

/** The sample office, shared with the auditor, who reads Finance and Staff. */
async function shared(options = {}) {
  // Chromium takes a dropped folder below /dev for a part of the system.
  const dir = temporaryFolder()
  const { policy, folders } = writeSample(join(dir, 'sample'))
  const office = await makeOffice({
    dir,
    policy,
    name: 'Head office',
    page: () => readFileSync(builtPage()),
    ...options,
  })
  for (const { path, label } of folders) await office.vault.add([path], { label })
  const stick = join(dir, 'stick')
  const share = async (users = ['auditor']) => (await office.vault.share(users, stick)).bundles[0]!.passphrase
  return { ...office, stick, share, words: await share(), pageFile: join(stick, PAGE_NAME) }
}

const unzipped = (bytes) =>
  Object.fromEntries(
    Object.entries(unzipSync(bytes))
      .filter(([path]) => !path.endsWith('/'))
      .map(([path, data]) => [path, Buffer.from(data)]),
  )

inEachBrowser((open, name) => {
  async function entered({ pageFile, stick, words }) {
    const tab = await open(pageFile)
    await tab.chooseFolder(stick)
    await tab.typeWords(words)
    await tab.see('Reading as auditor')
    return tab
  }

  test.each(PRFS)('a stick opens with %s, and a file and a folder are saved byte for byte', async (prf) => {
    const office = await shared({ prf })
    const scan = randomBytes(17 * 1024 * 1024 + 5)
    await office.add('Scans', 'Finance', { 'large.bin': scan, 'a/empty': '', 'a/café: 契約?.txt': 'text' })
    await office.share()
    const tab = await open(office.pageFile)
    expect(await tab.violations('entrance')).toEqual([])
    await tab.chooseFolder(office.stick)
    await tab.typeWords(office.words.toUpperCase())
    await tab.see('3 items')
    expect(await tab.text('[role=grid]')).not.toMatch(/Board|People/)
    expect(await tab.violations('files')).toEqual([])

    await (await tab.find('[role=row]', 'Finance')).click()
    await tab.press('Save')
    const zip = await tab.download()
    const expected = Object.entries(readTree(join(office.dir, 'sample', 'Finance'))).map(([path, bytes]) => [
      `Finance/${path}`,
      bytes,
    ])
    expect([zip.name, unzipped(zip.bytes)]).toEqual(['Finance.zip', Object.fromEntries(expected)])

    await tab.fill('input[type=search]', 'LARGE')
    await tab.see('1 match')
    await (await tab.find('[role=row]', 'large.bin')).click()
    await tab.press('Save')
    expect((await tab.download()).bytes.equals(scan)).toBe(true)

    await tab.fill('input[type=search]', 'scans')
    await tab.openRow('Scans')
    await tab.press('Save all')
    const files = unzipped((await tab.download()).bytes)
    expect(Object.keys(files).sort()).toEqual(['Scans/a/café_ 契約_.txt', 'Scans/a/empty', 'Scans/large.bin'])
    expect(files['Scans/large.bin'].equals(scan)).toBe(true)
    await tab.see('1 item was renamed')
    expect(
      await tab.page.evaluate(async () => [
        localStorage.length,
        sessionStorage.length,
        document.cookie,
        await indexedDB.databases(),
      ]),
    ).toEqual([0, 0, '', []])
  })

  test('text, pictures, sound and PDFs are shown, and a page among the files is only text', async () => {
    const office = await shared()
    await office.add('Web', 'Staff', { 'page.html': `<script>throw new Error('It ran.')</script>` })
    await office.share()
    const tab = await entered(office)
    async function show(file) {
      await tab.fill('input[type=search]', file)
      await tab.openRow(file)
    }
    await show('Invoice 0142.pdf')
    await tab.page.waitForSelector('.pdf-page canvas')
    expect(await tab.text('.pdf-text')).toContain('0142')
    expect(await tab.violations('pdf')).toEqual([])
    await tab.press('Save')
    expect((await tab.download()).bytes).toEqual(
      await readAll(office.vault, 'Finance/Invoices/Invoice 0142.pdf'),
    )
    await tab.closeDialog()
    await show('Revenue by quarter.png')
    await tab.page.waitForFunction(() => document.querySelector('.preview img')?.naturalWidth > 100)
    await tab.closeDialog()
    await show('Door chime.wav')
    await tab.page.waitForFunction(() => document.querySelector('audio')?.duration > 0)
    await tab.closeDialog()
    await show('page.html')
    await tab.see('<script>throw new')
  })

  test('documents are shown, searched and printed, the newest come first, and Help is there', async () => {
    const office = await shared()
    await office.add('Matter', 'Finance', officeDocuments())
    await office.add('Late', 'Staff', { 'Last.txt': 'last' })
    await office.share()
    const tab = await entered(office)
    await tab.see('Changed most recently: Last.txt,')
    await tab.press('Show recent')
    await tab.find('[role=row]', 'Ledger.xlsx')
    expect(await tab.text('.table-body [role=row]')).toMatch(/^Last\.txt/)
    expect(await tab.violations('recent')).toEqual([])

    await tab.fill('input[type=search]', 'CAFE')
    await tab.page.keyboard.press('Enter')
    await tab.see('Searched inside')
    const found = await tab.page.$$eval('.file-name', (all) => all.map(({ title }) => title))
    expect(found).toEqual(
      expect.arrayContaining(
        ['Agreement.docx', 'Agreement.pdf', 'Ledger.csv', 'Ledger.xlsx', 'Letter.eml'].map(
          (name) => `Matter/${name}`,
        ),
      ),
    )
    expect(await tab.violations('search')).toEqual([])
    // The browser's own print dialog is out of a test's reach.
    await tab.page.evaluate(() => {
      window.print = () => {
        const sheet = document.querySelector('.print-sheet')
        window.printed = [
          sheet.textContent.includes('ninety'),
          [...sheet.querySelectorAll('img')].filter((each) => each.naturalWidth > 0).length,
        ]
        dispatchEvent(new Event('afterprint'))
      }
    })
    for (const [file, printed] of [
      ['Agreement.docx', [true, 1]],
      ['Agreement.pdf', [false, 2]],
      ['Ledger.xlsx'],
      ['Ledger.csv'],
    ]) {
      await tab.openRow(`${file}\u2002Matter`)
      await tab.page.waitForFunction(
        () => String([...(CSS.highlights.get('current-match') ?? [])][0]) === 'café',
      )
      if (printed) {
        await tab.press('Print')
        await expect.poll(() => tab.page.evaluate(() => window.printed), { timeout: 20_000 }).toEqual(printed)
        await tab.page.waitForSelector('.print-sheet', { hidden: true })
      }
      await tab.closeDialog()
    }
    await tab.openRow('Letter.eml\u2002Matter')
    await tab.see('Please sign the enclosed lease.')
    expect([await tab.violations('mail'), await tab.page.title()]).toEqual([[], 'Open your files'])
    await (await tab.page.$('.attachments button')).click()
    await tab.page.waitForSelector('.pdf-page canvas')
    await tab.press('Save attachment')
    expect(await tab.download()).toEqual({ name: 'Signed.pdf', bytes: written('agreement.pdf') })
    await tab.closeDialog()
    await tab.fill('input[type=search]', 'Archive')
    await tab.openRow('Archive.zip')
    await tab.see('2025/Minutes.txt')
    await tab.closeDialog()
    await tab.press('Help')
    await tab.see('If you were sent files')
    expect(await tab.violations('help')).toEqual([])
  })

  test('the policy stops a request, and the tests would see it', async () => {
    let hits = 0
    const server = createServer((_, response) => response.end(String(++hits))).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    const tab = await open()
    const url = `http://127.0.0.1:${server.address().port}/`
    await tab.page.evaluate(
      (url) =>
        fetch(url, { mode: 'no-cors' })
          .catch(() => {})
          .then(() => {}),
      url,
    )
    await expect.poll(() => tab.breaches()).toEqual(['connect-src'])
    expect([hits, (await fetch(url)).ok, hits]).toEqual([0, true, 1])
    tab.faults.length = 0
  })

  test('a zip opens as it is, also packed again inside a folder, and at the width of a phone', async () => {
    const { vault, dir } = await shared()
    const zip = join(dir, 'files.zip')
    const { bundles } = await vault.shareZip(['payroll', 'auditor'], zip)
    const files = unzipped(readFileSync(zip))
    writeFileSync(join(dir, 'again.zip'), zipSync({ 'From the office': files }))
    const pageFile = join(writeTree(join(dir, 'unpacked'), { [PAGE_NAME]: files[PAGE_NAME] }), PAGE_NAME)
    for (const each of [zip, join(dir, 'again.zip')]) {
      const tab = await open(pageFile)
      await tab.page.setViewport({ width: 375, height: 667 })
      await tab.choose(each)
      await tab.see('Whose bundle')
      expect(await tab.violations('phone-entrance')).toEqual([])
      await tab.typeWords(bundles[0].passphrase)
      await tab.see('Reading as payroll')
      await tab.openRow('Finance')
      await tab.see('Ledger.csv')
      expect(await tab.violations('phone-files')).toEqual([])
      const overflowing = () =>
        [...document.querySelectorAll('button, input, [role=gridcell]')].filter(
          (element) => element.getBoundingClientRect().right > innerWidth,
        ).length
      expect(await tab.page.evaluate(overflowing)).toBe(0)
      await tab.openRow('Invoices')
      await tab.openRow('Invoice 0142.pdf')
      await tab.page.waitForSelector('.pdf-page canvas')
      await tab.violations('phone-pdf')
      expect(await tab.page.evaluate(overflowing)).toBe(0)
    }
    truncateSync(zip, statSync(zip).size - 1000)
    const tab = await open(pageFile)
    await tab.choose(zip)
    await tab.see('files.zip is damaged, cut short or has a password')
    expect(await tab.text()).not.toContain('Found the files')
  })

  test("wrong words, damage, and an incomplete or old copy get the app's messages", async () => {
    const office = await shared()
    const { vault, stick, dir, words } = office
    const old = copyOf(join(stick, 'vault'), join(dir, 'old'))
    await office.add('Late', 'Staff', { 'note.txt': 'x'.repeat(5000) })
    const before = packsIn(old)
    await office.share()
    const pack = join(
      stick,
      'vault',
      Object.keys(packsIn(join(stick, 'vault'))).find((file) => !before[file]),
    )
    const app = await office.reader('auditor', join(stick, 'vault'))
    const refusal = async (promise) => (await promise.catch((error) => error)).message ?? expect.unreachable()

    flip(pack, 100)
    let tab = await open(office.pageFile)
    await tab.chooseFolder(stick)
    for (const typed of [words.replace(/^\w+/, 'xyzzy'), 'oak pencil river salt tiger velvet winter']) {
      await tab.typeWords(typed)
      await tab.see(await refusal(app.session.importBundle(app.bundle.file, typed)))
    }
    expect(await tab.violations('wrong-words')).toEqual([])
    await tab.typeWords(words)
    await tab.openRow('Late')
    await tab.openRow('note.txt')
    await tab.see(await refusal(readAll(app.vault, 'Late/note.txt')))
    await tab.closeDialog()
    await tab.press('All files')
    await tab.press('Save all')
    const saved = Object.keys(unzipped((await tab.download()).bytes))
    expect([saved.includes('Finance/Ledger.csv'), saved.includes('Late/note.txt')]).toEqual([true, false])
    await tab.see('1 item was left out')

    rmSync(pack)
    tab = await entered(office)
    await tab.see('Part of this copy is missing; wait for copying or syncing to finish')

    await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' })
    await office.share()
    rmSync(join(stick, 'vault'), { recursive: true })
    copyOf(old, join(stick, 'vault'))
    tab = await entered(office)
    await tab.see('This is an older copy of the vault; ask the owner for the newest copy.')
  })

  test('on a shared folder an earlier bundle carries on once its renewal is posted', async () => {
    const { vault, path, stick, words } = await shared()
    async function visit() {
      const tab = await open()
      await tab.chooseFolder(path)
      await tab.see('but not your bundle')
      await tab.choose(join(stick, 'auditor.kgbundle'))
      await tab.see('Found the files')
      await tab.typeWords(words)
      return tab
    }
    await vault.changePolicy({ kind: 'remove-user', name: 'payroll' })
    await (await visit()).see('The bundle of auditor is out of date')
    await vault.postRenewals()
    const tab = await visit()
    await tab.see('2 items')
    expect(await tab.text()).not.toContain('out of date')
  })

  test.runIf(name === 'chromium')(
    'a drop arrives although what was under the pointer has just gone',
    async () => {
      const office = await shared()
      const tab = await entered(office)
      for (const moment of MOMENTS_OF_A_DROP) {
        const file = `signed-${moment}.txt`
        await tab.page.evaluate(coverUntil, moment)
        await tab.drop(join(writeTree(join(office.dir, 'desk'), { [file]: 'I agree' }), file))
        await tab.see(file)
        expect(await tab.text()).not.toContain('Drop to send back')
        await tab.press('Cancel')
        await tab.page.waitForSelector('[role=dialog]', { hidden: true })
      }
    },
  )

  test('files become a reply that the owner accepts', async () => {
    const office = await shared()
    const files = {
      'signed.pdf': randomBytes(700_000),
      'more/empty': Buffer.alloc(0),
      'more/note.txt': Buffer.from('Thanks'),
    }
    const desk = writeTree(join(office.dir, 'desk'), files)
    const tab = await open(office.pageFile)
    const canDrop = name === 'chromium'
    await (canDrop ? tab.drop(office.stick) : tab.chooseFolder(office.stick))
    await tab.typeWords(office.words)
    await tab.see('Send files back…')
    if (canDrop) await tab.drop(join(desk, 'signed.pdf'), join(desk, 'more'))
    else await (await tab.page.$('input[type=file]')).uploadFile(join(desk, 'signed.pdf'))
    await tab.see('signed.pdf')
    expect(await tab.violations('reply')).toEqual([])
    await tab.press('Save the reply')
    const reply = await tab.download()
    expect(reply.name).toMatch(/^Reply from auditor .*\.kgreply$/)
    writeTree(office.stick, { [reply.name]: reply.bytes })
    const { from, changes } = await office.vault.acceptReply(join(office.stick, reply.name), {
      label: 'Finance',
      to: '',
    })
    expect([from, changes.length]).toEqual(['auditor', canDrop ? 3 : 1])
    for (const { path } of changes) expect((await readAll(office.vault, path)).equals(files[path])).toBe(true)
  })
})
