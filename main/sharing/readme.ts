/** The README beside a share. */
import { join } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { MAX_NOTE_LENGTH, PAGE_NAME } from '../../shared/page.ts'
import { grouped } from '../../shared/wording.ts'
import { MAX_README_BYTES } from '../format/marker.ts'
import { ioError } from '../io/errors.ts'
import { readSmallFile, replaceFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'

/** The README of format 1 has only the second. */
const [FIRST_LINE, TITLE] = [
  `To see your files, double-click "${PAGE_NAME}".`,
  'Files shared with you through Keygrove',
]
const NAMES = ['README.txt', 'README-Keygrove.txt']

export function cleanNote(typed: string): string {
  const note = typed
    .toWellFormed()
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\n\t])\p{Cc}/gu, '')
    .trim()
  if (note.length <= MAX_NOTE_LENGTH) return note
  throw new KeygroveError(
    'over-limit',
    `The note is longer than ${grouped(MAX_NOTE_LENGTH)} characters; shorten it.`,
  )
}

export function readmeBytes(note: string): Buffer {
  const lines = [
    FIRST_LINE,
    '',
    '1. It opens in your browser. Nothing is installed, and nothing leaves your computer.',
    '2. Choose this folder there, or the zip file that it came in.',
    '3. Type the seven words that the sender gives you separately.',
    ...(note ? ['', 'A note from the sender:', '', ...note.split('\n')] : []),
    '',
    TITLE,
    '',
    'They are encrypted in the folder "vault"; change nothing in it. To send files back,',
    'drop them on the page, and keep the reply that it makes in this folder or mail it.',
    '',
    'If you have the Keygrove app, double-click the .kgbundle file with your name.',
    'From the command line:',
    '  keygrove bundle import NAME.kgbundle',
    '  keygrove extract vault --out FOLDER',
    '',
  ]
  return Buffer.from(lines.join('\r\n'))
}

function isOurs(path: string): boolean {
  const text = readSmallFile(path, MAX_README_BYTES)?.toString() ?? ''
  return text.startsWith(FIRST_LINE) || text.startsWith(TITLE)
}

export function readmesIn(folder: string): string[] {
  return NAMES.map((name) => join(folder, name)).filter(isOurs)
}

/** Somebody else's README.txt is left alone. */
export async function writeReadme(folder: string, note: string): Promise<void> {
  const bytes = readmeBytes(note)
  try {
    const path =
      readmesIn(folder)[0] ?? NAMES.map((name) => join(folder, name)).find((each) => !fs.existsSync(each))
    if (path && !readSmallFile(path, bytes.length)?.equals(bytes)) await replaceFile(path, bytes)
  } catch (error) {
    throw ioError(error, `write to ${folder}`)
  }
}
