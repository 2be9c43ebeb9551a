import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

/** The first Electron with the fuse for `file:` privileges. The offline runtime is older. */
const HAS_FILE_FUSE = 29

/**
 * Packages `out/` as the unpacked Linux app on the given Electron, and returns its `app.asar`.
 * It lies outside the checkout, where a module that the package lacks cannot be found by accident.
 */
export async function packageApp(electron: string) {
  const { build } = await import('electron-builder')
  const output = mkdtempSync(join(tmpdir(), 'keygrove-package-'))
  process.on('exit', () => rmSync(output, { recursive: true, force: true }))
  const electronDist = dirname(electron)
  const electronVersion = readFileSync(join(electronDist, 'version'), 'utf8').trim().replace(/^v/, '')
  const settings = readFileSync('electron-builder.yml', 'utf8')
  const file = join(output, 'electron-builder.yml')
  const old = parseInt(electronVersion) < HAS_FILE_FUSE
  writeFileSync(file, old ? settings.replace(/^.*grantFileProtocolExtraPrivileges.*$/m, '') : settings)
  await build({
    linux: ['dir'],
    config: { extends: file, electronDist, electronVersion, directories: { output } },
  })
  return join(output, 'linux-unpacked', 'resources', 'app.asar')
}
