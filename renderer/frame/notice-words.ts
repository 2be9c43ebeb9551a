import type { Notice } from '../../shared/vault.ts'
import type { Tone } from '../ui/Banner.tsx'

/** Where the engine's sentence has counts that a banner does without, shorter words replace the part before its ";". */
const WORDS: Record<Notice['kind'], [tone: Tone, fact?: string]> = {
  incomplete: ['warning', 'Part of this copy is missing'],
  damaged: ['danger'],
  older: ['warning', 'This is an older copy of the vault'],
  forked: ['warning'],
  partial: ['info'],
  unconfirmed: ['warning'],
  'bundle-out-of-date': ['warning'],
  exposed: ['warning', 'Old keys still open some files'],
  upgraded: ['info', 'This vault was upgraded, so its readers need this release of Keygrove'],
  'conflicted-copy': ['info'],
  backup: ['info', 'This is a backup, so it is read-only'],
  elsewhere: ['info'],
  unsure: ['warning'],
  'set-aside': ['warning'],
  replaced: ['danger'],
}

export function wordsOf({ kind, message }: Notice): { tone: Tone; text: string } {
  const [tone, fact] = WORDS[kind]
  return { tone, text: fact ? message.replace(/^[^;]*/, fact) : message }
}
