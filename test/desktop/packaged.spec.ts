/** What the package holds. `npm run test:packaged` runs this, and the main job from the same `app.asar`. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'

const asar = process.env.KEYGROVE_PACKAGED_APP

test('the archive holds the built app and SQLite, and no Node of its own', () => {
  const bytes = readFileSync(asar)
  const { files } = JSON.parse(bytes.toString('utf8', 16, 16 + bytes.readUInt32LE(12)))
  expect(Object.keys(files).sort()).toEqual(['LICENSE', 'node_modules', 'out', 'package.json'])
  expect(files.out.files.main.files['page.html'].size).toBeGreaterThan(1_000_000)
  expect(Object.keys(files.node_modules.files).sort()).toEqual(['@node-rs', 'better-sqlite3'])
  expect(existsSync(`${asar}.unpacked/node_modules/better-sqlite3/prebuilds/linux-x64.node`)).toBe(true)
})

test('the fuses are set in the binary', () => {
  const binary = readFileSync(join(asar, '..', '..', 'keygrove-desktop'))
  // Electron's fuses follow this marker, a version byte and a length byte.
  const marker = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX'
  const [runAsNode, , nodeOptions, inspect, asarIntegrity, onlyAsar] = binary
    .subarray(binary.indexOf(marker) + marker.length + 2)
    .toString('latin1', 0, 6)
  expect({ runAsNode, nodeOptions, inspect }).toEqual({ runAsNode: '0', nodeOptions: '0', inspect: '0' })
  expect({ asarIntegrity, onlyAsar }).toEqual({ asarIntegrity: '1', onlyAsar: '1' })
})
