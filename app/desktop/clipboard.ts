import { clipboard, ClipboardItem } from 'electron'

/** The formats by which Windows' history and cloud clipboard, and macOS's clipboard managers, pass an entry over. */
const EXCLUDING_FORMATS: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: [
    'ExcludeClipboardContentFromMonitorProcessing',
    'CanIncludeInClipboardHistory',
    'CanUploadToCloudClipboard',
  ],
  darwin: ['org.nspasteboard.ConcealedType'],
}

let copiedSecret: string | null = null

export async function copyText(text: string, secret: boolean): Promise<void> {
  const formats = secret ? EXCLUDING_FORMATS[process.platform] : undefined
  // Windows reads each mark as a 32-bit number, in which 0 means no.
  const marks = formats?.map((name) => [
    `electron application/osclipboard;format="${name}"`,
    new Blob([new Uint8Array(4)]),
  ])
  if (marks) await clipboard.write([new ClipboardItem({ 'text/plain': text, ...Object.fromEntries(marks) })])
  else await clipboard.writeText(text)
  copiedSecret = secret ? text : null
}

/** Leaves alone whatever the user has copied since. */
export async function forgetCopiedSecret(): Promise<void> {
  const secret = copiedSecret
  copiedSecret = null
  if (secret !== null && (await clipboard.readText()) === secret) clipboard.clear()
}
