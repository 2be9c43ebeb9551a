/** Bundles as editors and mail programs hand them on. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { MAX_BUNDLE_BYTES } from '../../main/format/bundle.ts'
import { savedForms } from '../main/input/forms.ts'
import { openProfile, temporaryFolder } from '../support/office.ts'
import { armoured, WORDS } from './spell.ts'

const TEXT = armoured()
const LINES = TEXT.split('\n')

const quoted = (text: string) => text.replace(/^/gm, '> ')
const wrapped = (text: string, width: number) =>
  text.replace(new RegExp(`(?!-)[^\\n ]{${width}}`, 'g'), '$&\n')
const inMail = (text: string) => `Subject: Café’s files\n\nHere it is:\n${text}\n-- \nThe office\n`

const MAILED = {
  'as written': TEXT,
  'in a mail': inMail(TEXT),
  'quoted twice': inMail(quoted(quoted(TEXT))),
  're-wrapped and quoted': inMail(quoted(wrapped(TEXT, 30).replaceAll(' ', '\n'))),
  'on one line': inMail(TEXT.replaceAll('\n', ' ')),
  'indented with hard spaces, and spaced out': TEXT.replaceAll(' ', '\u00a0').replaceAll('\n', ' \n\n\t'),
  'above a damaged one': TEXT + quoted(TEXT.slice(0, 80) + TEXT.slice(90)),
}

async function recipient() {
  const dir = temporaryFolder()
  const { session } = await openProfile(join(dir, 'profile'))
  return (contents: string | Buffer, words = WORDS) => {
    writeFileSync(join(dir, 'user.kgbundle'), contents)
    return session.importBundle(join(dir, 'user.kgbundle'), words)
  }
}

test.each(Object.keys(MAILED))('a bundle %s imports in every encoding and line ending', async (name) => {
  const receive = await recipient()
  for (const { form, bytes } of savedForms(MAILED[name]))
    expect(await receive(bytes), form).toMatchObject({ vaultName: 'Café', user: 'auditor', secrets: 2 })
})

test('any lost character or line, and any cut, is damage in transit and not a wrong passphrase', async () => {
  const receive = await recipient()
  const [from, to] = [TEXT.indexOf('\n'), TEXT.indexOf('\n-----END')]
  const spoilt = LINES.slice(1, -2).map((line) => TEXT.replace(line, ''))
  for (let at = from; at < to; at++) {
    if (TEXT[at] !== '\n')
      spoilt.push(TEXT.slice(0, at) + TEXT.slice(at + 1), TEXT.slice(0, at), TEXT.slice(at + 1))
  }
  // An older bundle that the mail quotes must not be taken for the new one.
  spoilt.push(spoilt[0] + quoted(TEXT))
  const damage = { code: 'damaged', message: expect.stringContaining('damaged in transit') }
  for (const text of spoilt) await expect(receive(text), text).rejects.toMatchObject(damage)
})

test('the words forgive case and spacing, and a wrong one is not called damage', async () => {
  const receive = await recipient()
  const typed = '  Oak\tPENCIL  river,salt\r\ntiger-velvet\u00a0winter.\n'
  expect(await receive(TEXT, typed)).toMatchObject({ user: 'auditor' })
  await expect(receive(TEXT, WORDS.replace('salt', 'sand'))).rejects.toMatchObject({
    code: 'wrong-passphrase',
  })
})

test('a file of the largest size is searched to its end, and a larger one is not read', async () => {
  const receive = await recipient()
  // A search that backtracked would take hours on these.
  for (const filler of ['- > ', ' ', 'BEGIN KEYGROVE BUNDLE']) {
    const text = '-'.padEnd(MAX_BUNDLE_BYTES - TEXT.length, filler) + TEXT
    expect(await receive(text)).toMatchObject({ user: 'auditor' })
  }
  await expect(receive(TEXT.padEnd(MAX_BUNDLE_BYTES + 1))).rejects.toMatchObject({ code: 'over-limit' })
})
