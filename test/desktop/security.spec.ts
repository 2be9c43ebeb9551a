import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from './harness/index.ts'

test('the page has no Node, runs no inline script and names no path', async ({ owner, office }) => {
  const { page } = owner
  expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.keygrove)])).toEqual([
    'undefined',
    'undefined',
    ['call', 'listen', 'takeDrop'],
  ])
  await expect(owner.call('vaults.open', { folder: office.vault })).rejects.toThrow(/^bad-input.*folder/)
  await expect(owner.call('files.extract', { paths: [], out: crypto.randomUUID() })).rejects.toThrow(
    'no longer selected',
  )
  await expect(owner.call('app.constructor')).rejects.toThrow('does not know that request')

  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' })),
  )
  expect(await page.evaluate(() => window.ran)).toBeUndefined()
  await expect.poll(() => owner.errors).toHaveLength(1)
  owner.errors.length = 0
})

test('neither the page nor its session reaches a server', async ({ launch }) => {
  let connections = 0
  const server = createServer((_, response) => response.end()).on('connection', () => connections++)
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${server.address().port}/`
  const app = await launch()

  await expect(app.page.evaluate((url) => fetch(url, { mode: 'no-cors' }), url)).rejects.toThrow(
    'Failed to fetch',
  )
  expect(await app.page.evaluate((url) => window.open(url), url)).toBeNull()
  const fromSession = app.electron.evaluate(
    ({ BrowserWindow }, url) => BrowserWindow.getAllWindows()[0].webContents.session.fetch(url),
    url,
  )
  await expect(fromSession).rejects.toThrow('ERR_BLOCKED_BY_CLIENT')
  expect(connections).toBe(0)

  await fetch(url)
  expect(connections).toBe(1)
  server.close()
  app.errors.length = app.requests.length = 0
})
