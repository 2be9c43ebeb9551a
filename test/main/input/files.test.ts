import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { nearest } from '../../../main/input/nearest.ts'
import { defaultProfile } from '../../../main/input/profile.ts'
import { readInput } from '../../../main/input/read.ts'
import { readSecretFile } from '../../../main/input/secret.ts'
import { decodeText } from '../../../main/input/text.ts'
import { refusal, savedForms } from './forms.ts'

const folder = mkdtempSync(join(tmpdir(), 'keygrove-input-'))
afterAll(() => rmSync(folder, { recursive: true }))

function saved(content: string | Uint8Array) {
  const path = join(folder, 'file')
  writeFileSync(path, content)
  return path
}

describe('decodeText', () => {
  test('tells unmarked UTF-16 by its line ending alone', () => {
    expect(decodeText(Buffer.from('пароль\r\n', 'utf16le'), 'file')).toBe('пароль\n')
  })

  test('does not take a stray zero for UTF-16', async () => {
    expect(await refusal(() => decodeText(Buffer.from('long enough!\0\n'), 'file'))).toMatch(
      /not readable text/,
    )
  })

  test.each(['89504e470d0a1a0a0000000d', 'fffe61', 'efbbbf61e9', 'fffe000061000000'])(
    'refuses %s',
    async (hex) => {
      expect(await refusal(() => decodeText(Buffer.from(hex, 'hex'), 'policy file'))).toMatch(
        /^bad-input: The policy file is not readable text/,
      )
    },
  )
})

describe('readInput', () => {
  test('reads up to the cap and no further', async () => {
    expect(readInput(saved('x'.repeat(100_000)), 'table', 100_000)).toHaveLength(100_000)
    expect(await refusal(() => readInput(saved('x'.repeat(101)), 'table', 100))).toMatch(/^over-limit/)
  })

  test.skipIf(process.platform === 'win32')('stops on input that never ends', async () => {
    expect(await refusal(() => readInput('/dev/zero', 'table', 2 ** 20))).toMatch(/^over-limit.*1 MiB/)
  })

  test('names a missing file and a folder', async () => {
    expect(await refusal(() => readInput(join(folder, 'no'), 'table', 1))).toMatch(
      /^bad-input.*does not exist/,
    )
    expect(await refusal(() => readInput(folder, 'table', 1))).toMatch(/^bad-input.*is a folder/)
  })
})

describe('readSecretFile', () => {
  test.each(savedForms('crème brûlée 5 €\n'))('reads $form', ({ bytes }) => {
    expect(readSecretFile(saved(bytes), 'passphrase file')).toBe('crème brûlée 5 €')
  })

  test('drops spaces and empty lines around the text, but none inside it', () => {
    expect(readSecretFile(saved('\n a b \nc\n \n'), 'phrase file')).toBe('a b \nc')
  })

  test('refuses an empty file', async () => {
    expect(await refusal(() => readSecretFile(saved('\r\n'), 'passphrase file'))).toMatch(
      /^bad-input.*is empty/,
    )
  })
})

test.each([
  ['finanse', 'Finance'],
  ['Fin', 'Finance'],
  ['Securite', 'Sécurité'],
  ['Baord', 'Board'],
  ['Legal', undefined],
  ['IT', undefined],
])('the nearest label to %s is %s', (name, match) => {
  expect(nearest(name, ['Board', 'Finance', 'HR', 'Sécurité'])).toBe(match)
})

test("the default profile is Electron's userData folder", () => {
  expect(defaultProfile('linux', {}, '/home/u')).toBe('/home/u/.config/Keygrove')
  expect(defaultProfile('linux', { XDG_CONFIG_HOME: '/c' }, '/home/u')).toBe('/c/Keygrove')
  expect(defaultProfile('darwin', {}, '/Users/u')).toBe('/Users/u/Library/Application Support/Keygrove')
  expect(defaultProfile('win32', { APPDATA: 'D:\\Roaming' }, 'C:\\u')).toBe('D:\\Roaming\\Keygrove')
})
