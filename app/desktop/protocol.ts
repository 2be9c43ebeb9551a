/** Serves the built page. */
import { randomUUID } from 'node:crypto'
// Not original-fs: in a packaged app these files are inside app.asar.
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { protocol, type Session } from 'electron'
import { APP_ORIGIN, APP_SCHEME, contentSecurityPolicy, NONCE_PLACEHOLDER, PREVIEW_SCHEME } from './csp.ts'

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
}

/** No part starts with a dot or holds an escape, so a path cannot leave the page's folder. */
const ASSET_PATH = /^(\/[\w-][\w.-]*)+$/

/** Must run before the app is ready. */
export function registerSchemes(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true }
  protocol.registerSchemesAsPrivileged([
    { scheme: APP_SCHEME, privileges },
    { scheme: PREVIEW_SCHEME, privileges: { ...privileges, stream: true, corsEnabled: true } },
  ])
}

export function servePage(session: Session, folder: string): void {
  session.protocol.handle(APP_SCHEME, async ({ url }) => {
    const { pathname } = new URL(url)
    const known = url.startsWith(`${APP_ORIGIN}/`) && ASSET_PATH.test(pathname)
    const bytes = known ? await readFile(join(folder, pathname)).catch(() => null) : null
    if (!bytes) return new Response('Not found', { status: 404 })

    const nonce = randomUUID()
    const body = pathname === '/index.html' ? bytes.toString().replaceAll(NONCE_PLACEHOLDER, nonce) : bytes
    return new Response(body, {
      headers: {
        'content-type': TYPES[extname(pathname)] ?? 'application/octet-stream',
        'content-security-policy': contentSecurityPolicy(nonce),
        'x-content-type-options': 'nosniff',
        'cache-control': 'no-store',
      },
    })
  })
}
