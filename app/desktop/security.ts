/** Denies the network, navigation, new windows and permissions, for every session and page. */
import { app, type Session, type WebContents } from 'electron'
import { APP_SCHEME, PREVIEW_SCHEME } from './csp.ts'

function restrictSession(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: ![APP_SCHEME, PREVIEW_SCHEME].some((scheme) => url.startsWith(`${scheme}://`)) }),
  )
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.setPermissionCheckHandler(() => false)
  session.setDevicePermissionHandler(() => false)
  session.on('will-download', (event) => event.preventDefault())
  // Spell-checking would download dictionaries.
  session.setSpellCheckerEnabled(false)
  session.setSpellCheckerLanguages([])
}

function restrictPage(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault())
  contents.on('will-frame-navigate', (event) => event.preventDefault())
  contents.on('will-attach-webview', (event) => event.preventDefault())
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  // WebRTC passes by webRequest.
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
}

/** Must run before the app is ready. */
export function restrictApp(): void {
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND')
  app.commandLine.appendSwitch('no-proxy-server')
  app.on('session-created', restrictSession)
  app.on('web-contents-created', (_event, contents) => restrictPage(contents))
}
