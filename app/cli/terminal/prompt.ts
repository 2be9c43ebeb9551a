import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { hasCode, KeygroveError } from '../../../shared/errors.ts'
import { cancelled, signalInUse, stopIfCancelled } from '../signals.ts'
import { note } from './output.ts'

const TRIES = 3

export function canPrompt(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY)
}

/** Ctrl-C and Ctrl-D close the line reader, which cancels the command. */
function ask(question: string, hidden: boolean): Promise<string> {
  stopIfCancelled()
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr
  const reader = createInterface({
    input: process.stdin,
    output,
    terminal: true,
    historySize: 0,
    signal: signalInUse(),
  })
  // Echo is off by now, so nothing that is typed at the sight of the question can show.
  if (hidden) process.stderr.write(question)
  return new Promise((resolve, reject) => {
    let answer: string | undefined
    reader.on('close', () => {
      if (hidden || answer === undefined) process.stderr.write('\n')
      if (answer === undefined) reject(cancelled())
      else resolve(answer)
    })
    reader.question(question, (line) => {
      answer = line
      reader.close()
    })
  })
}

export function askSecret(question: string): Promise<string> {
  return ask(`${question}: `, true)
}

export async function confirm(question: string): Promise<boolean> {
  return /^y(es)?$/i.test((await ask(`${question} [y/N] `, false)).trim())
}

/** Runs an attempt that prompts, and lets a person who mistyped try again. */
export async function withRetries<T>(attempt: () => Promise<T>): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt()
    } catch (error) {
      if (tried === TRIES || !hasCode(error, 'wrong-passphrase')) throw error
      note(error.message)
    }
  }
}

/** Asks twice, since a slip in a new passphrase would lock its owner out. */
export async function askNewPassphrase(): Promise<string> {
  for (let tried = 0; tried < TRIES; tried++) {
    const passphrase = await askSecret('New app passphrase')
    if (passphrase.trim() === '') note('The app passphrase cannot be empty.')
    else if (passphrase === (await askSecret('The same again'))) return passphrase
    else note('The two do not match.')
  }
  throw new KeygroveError('bad-input', 'No app passphrase was set; run the command again.')
}
