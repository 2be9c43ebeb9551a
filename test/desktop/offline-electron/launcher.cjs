// Stands in for Electron's default app: `electron [flags] APP_DIR` runs the app in APP_DIR.
// It also supplies the few things that current Electron has and Electron 25 lacks.
const Module = require('node:module')
const path = require('node:path')
const zlib = require('node:zlib')
const { app } = require('electron')

globalThis.crypto ??= require('node:crypto').webcrypto
process.getBuiltinModule ??= require
// gzip ends with the CRC-32 of its input, and then the input's length.
zlib.crc32 ??= (bytes) => zlib.gzipSync(bytes).subarray(-8).readUInt32LE()
app.on('session-created', (session) => session.setPreloads([path.join(__dirname, 'preload.cjs')]))

const loadAddon = Module._extensions['.node']
const sqliteAddon = path.join(process.resourcesPath, 'better_sqlite3.node')
Module._extensions['.node'] = (module, file) =>
  loadAddon(module, file.includes('better-sqlite3') ? sqliteAddon : file)

const appDir = path.resolve(process.argv.slice(1).find((arg) => !arg.startsWith('-')) ?? '.')
const manifest = require(path.join(appDir, 'package.json'))
app.setAppPath(appDir)
app.setName(manifest.productName ?? manifest.name)
app.setVersion(manifest.version)
require(path.join(appDir, manifest.main))
