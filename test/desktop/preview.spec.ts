import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { barChart, chime, pdf } from '../../main/sample/media.ts'
import { filesScreen } from './harness/files.ts'
import { addFiles, expect, start, test } from './harness/index.ts'

const SCRIPT = `<script>document.title = 'ran'; fetch('https://example.invalid/')</script>`
const VIDEO = readFileSync(new URL('../fixtures/red-then-blue.webm', import.meta.url))

/** A chime, and then silence up to 40 MB: more than a player reads ahead. */
function longRecording() {
  const wave = Buffer.concat([chime([440])], 40_000_044)
  wave.writeUInt32LE(wave.length - 8, 4)
  wave.writeUInt32LE(wave.length - 44, 40)
  return wave
}

/** Runs in the page. */
async function seek(player, share) {
  const event = (name) => new Promise((resolve) => player.addEventListener(name, resolve, { once: true }))
  if (player.readyState === 0) await event('loadedmetadata')
  player.currentTime = player.duration * share
  await event('seeked')
  return player.currentTime / player.duration
}

test('text, pictures, PDF, sound and video show in the app, and markup never runs', async ({
  launch,
  office,
}) => {
  const recording = longRecording()
  await addFiles(office, {
    '1 notes.txt': Buffer.from('\ufeffGrüße aus Köln', 'utf16le'),
    '2 chart.png': barChart([0.4, 0.9, 0.6]),
    '3 report.pdf': pdf(
      Array.from({ length: 40 }, (_, at) => [`Chapter ${at + 1}`, 'Costs fell in every quarter.']),
    ),
    '4 talk.wav': recording,
    '5 film.webm': VIDEO,
    '6 page.html': `<h1>Hello</h1>${SCRIPT}`,
    '7 logo.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90">${SCRIPT}<circle r="40"/></svg>`,
    '8 archive.7z': Buffer.from('PK\x03\x04\0\0\0\0'),
    '9 broken.pdf': 'not a PDF',
  })
  const app = await start(launch, office)
  const { page } = app
  const files = filesScreen(app)
  const { dialog } = files
  const requests = []
  page.on('request', (request) => requests.push({ url: request.url(), range: request.headers().range }))
  const next = async (name) => {
    await files.press('Next file')
    await expect(dialog.getByRole('heading', { name })).toBeVisible()
  }
  const pictureWidth = () => dialog.locator('img').evaluate((picture) => picture.naturalWidth)

  await files.open('1 notes.txt')
  await expect(dialog.getByRole('document')).toHaveText('Grüße aus Köln')
  await expect(dialog.getByRole('button', { name: 'Previous file' })).toBeDisabled()
  await app.expectAccessible('preview-text')
  await next('2 chart.png')
  await expect.poll(pictureWidth).toBeGreaterThan(100)
  await app.expectAccessible('preview-image')

  await next('3 report.pdf')
  await expect(dialog.getByRole('group', { name: 'Page 1', exact: true })).toContainText('Chapter 1')
  const inked = (canvas) =>
    canvas
      .getContext('2d')
      .getImageData(0, 0, canvas.width, canvas.height)
      .data.some((value) => value < 99)
  expect(await dialog.locator('canvas').first().evaluate(inked)).toBe(true)
  await app.expectAccessible('preview-pdf')
  await dialog.getByRole('document').press('End')
  await expect(dialog.getByText('Page 40 of 40')).toBeVisible()
  await files.press('Zoom in')
  await expect(dialog.getByText('Chapter 40')).toBeVisible()
  expect(await dialog.locator('canvas').count()).toBeLessThan(5)

  await next('4 talk.wav')
  const audio = dialog.locator('audio')
  expect(await audio.evaluate(seek, 0.9)).toBeCloseTo(0.9)
  expect(requests.map(({ range }) => range)).toContainEqual(expect.stringMatching(/^bytes=3\d{7}-/))
  await app.expectAccessible('preview-audio')
  const url = await audio.getAttribute('src')
  const get = (range) =>
    page.evaluate(
      async ([url, range]) => {
        const response = await fetch(url, { headers: { range } })
        return [response.status, ...new Uint8Array(await response.arrayBuffer())]
      },
      [url, range],
    )
  expect(await get('bytes=100-109')).toEqual([206, ...recording.subarray(100, 110)])
  expect(await get('bytes=99999999-')).toEqual([416])

  await next('5 film.webm')
  const video = dialog.locator('video')
  // Lets the test read the picture.
  await video.evaluate((player) => ((player.crossOrigin = 'anonymous'), player.load()))
  const colour = (player) => {
    const context = new OffscreenCanvas(1, 1).getContext('2d')
    context.drawImage(player, 0, 0)
    const [red, , blue] = context.getImageData(0, 0, 1, 1).data
    return red > 200 ? 'red' : blue > 200 && 'blue'
  }
  for (const [share, expected] of [
    [0.8, 'blue'],
    [0.2, 'red'],
  ]) {
    await video.evaluate(seek, share)
    await expect.poll(() => video.evaluate(colour)).toBe(expected)
  }
  await app.expectAccessible('preview-video')

  await next('6 page.html')
  await expect(dialog.getByRole('document')).toHaveText(`<h1>Hello</h1>${SCRIPT}`)
  await next('7 logo.svg')
  await expect.poll(pictureWidth).toBe(90)
  await next('8 archive.7z')
  await expect(dialog).toContainText('No preview for this kind of file')
  await app.expectAccessible('preview-none')
  await next('9 broken.pdf')
  await expect(dialog).toContainText('This file cannot be shown')
  await expect(page).toHaveTitle(/Keygrove/)
  expect(requests.filter((request) => request.url.startsWith('blob:'))).toEqual([])

  await app.menu('lock')
  await expect(page.getByRole('heading', { name: 'Keygrove is locked' })).toBeVisible()
  expect(await get('bytes=100-109')).toEqual([404])
})

test('no trace of a shown or opened file outlasts a lock, a crash or quitting', async ({
  launch,
  office,
  dir,
}) => {
  const marker = `marker-${randomUUID()}`
  const names = ['txt', 'pdf', 'svg', 'wav'].map((extension) => `${marker}.${extension}`)
  await addFiles(office, {
    [names[0]]: marker,
    [names[1]]: pdf([[marker]]),
    [names[2]]: `<svg xmlns="http://www.w3.org/2000/svg"><text y="20">${marker}</text></svg>`,
    [names[3]]: Buffer.concat([chime([440]), Buffer.from(marker)]),
    'setup.exe': 'anything',
    'innocent.txt': '#!/bin/sh\n',
  })
  const [home, temp] = ['home', 'tmp'].map((name) => join(dir, name))
  for (const folder of [home, temp]) mkdirSync(folder)
  const env = { HOME: home, XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, TMPDIR: temp }
  const holdsMarker = (bytes) => ['utf8', 'utf16le'].some((encoding) => bytes.includes(marker, 0, encoding))
  /** The app may delete a file of its own between the listing and the reading. */
  const traces = () =>
    [home, temp, office.profile, office.vault]
      .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .filter((path) => path.includes(marker) || holdsMarker(readFileSync(path)))
  const expectNoTrace = () => expect(() => expect(traces()).toEqual([])).toPass({ timeout: 20_000 })

  let [log, nextLaunch] = ['', async () => '']
  async function begin() {
    const app = await start(launch, office, env)
    for (const stream of ['stdout', 'stderr'])
      app.electron.process()[stream].on('data', (text) => (log += text))
    nextLaunch = await app.captureLaunches()
    return app
  }
  async function showAll(app) {
    const files = filesScreen(app)
    const shown = [
      () => files.dialog.getByRole('document').getByText(marker),
      () => files.dialog.locator('canvas'),
      () => files.dialog.locator('img'),
      () => files.dialog.locator('audio'),
    ]
    for (const [at, name] of names.entries()) {
      await files.open(name)
      await expect(shown[at]()).toBeVisible()
      await files.press('Close')
    }
    await expectNoTrace()
  }
  async function expectOpened() {
    const copy = await nextLaunch()
    expect([basename(copy), readFileSync(copy, 'utf8')]).toEqual([names[0], marker])
    expect([dirname(copy), copy].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600])
    await expect(() => expect(traces()).toEqual([copy])).toPass({ timeout: 20_000 })
  }

  let app = await begin()
  const files = filesScreen(app)
  for (const [name, why] of [
    ['setup.exe', 'is a program'],
    ['innocent.txt', 'is a program'],
    [names[2], 'can run scripts'],
  ]) {
    await files.choose(name, 'Open in its usual app')
    await expect(files.messages).toContainText(`“${name}” ${why}`)
    await files.messages.getByRole('button', { name: 'Dismiss' }).click()
    await expect(app.call('files.openWith', { path: name })).rejects.toThrow(why)
  }
  await showAll(app)
  await files.choose(names[0], 'Open in its usual app')
  await app.expectAccessible('open-with')
  expect(await app.electron.evaluate(() => globalThis.launched)).toEqual([])
  await files.press('Open')
  await expectOpened()
  await app.menu('lock')
  await expectNoTrace()

  // From here on there is no warning.
  await app.unlock()
  await app.openVault(office.vault)
  await showAll(app)
  await files.choose(names[0], 'Open in its usual app')
  await expectOpened()
  await app.crash()
  await expect(() => expect(traces()).toHaveLength(1)).toPass({ timeout: 20_000 })

  app = await begin()
  await showAll(app)
  await filesScreen(app).choose(names[0], 'Open in its usual app')
  await expectOpened()
  await app.close()
  expect(traces()).toEqual([])
  expect(log).not.toContain(marker)
})
