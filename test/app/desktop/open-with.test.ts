import { readdirSync, readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect, test } from 'vitest'
import { OpenedFiles } from '../../../app/desktop/open-with/opened-files.ts'
import { runsAs } from '../../../app/desktop/open-with/runnable.ts'
import { makeOffice, readTree, temporaryFolder } from '../../support/office.ts'

const judge = (name, start = '') => runsAs(name, Buffer.from(start, 'latin1'))

test.each([
  'setup.exe',
  'Invoice.PDF.ExE',
  'run.bat. .',
  'run.cmd::$DATA',
  'photo\u202egpj.scr',
  '.sh',
  'tool.AppImage',
  'start.desktop',
  'link.lnk',
  'backup.command',
  'disk.iso',
])('%j is a program by its name', (name) => {
  expect(judge(name)).toBe('program')
})

test.each(['#!/bin/sh', '\x7fELF', 'MZ\x90\0', '\xcf\xfa\xed\xfe', '# note\n[Desktop Entry]\nExec=x'])(
  'a file that starts with %j is a program under any name',
  (start) => {
    expect([judge('notes.txt', start), judge('notes', start)]).toEqual(['program', 'program'])
  },
)

test.each([
  ['index.HTML', ''],
  ['logo.svg', ''],
  ['notes', '\xef\xbb\xbf\n<!DOCTYPE html>'],
  ['logo.png', '<?xml version="1.0"?><!-- x --><svg>'],
  ['notes', Buffer.from('\ufeff<html>', 'utf16le').toString('latin1')],
])('%s is a page', (name, start) => {
  expect(judge(name, start)).toBe('page')
})

test.each([
  ['Report.docx', 'PK\x03\x04\0\0[Desktop Entry]'],
  ['example.com.pdf', '%PDF-1.7'],
  ['exe', 'A file that is only called so'],
  ['countries.csv', 'MZ,Mozambique'],
  ['guide.md', 'Start with <html>.'],
])('%s is a document', (name, start) => {
  expect(judge(name, start)).toBeNull()
})

test('a copy gets a name that any system takes, and each profile wipes only its own', async () => {
  const { vault, add } = await makeOffice()
  await add('d', 'Staff', { 'file.txt': 'hello', other: 'hello', 'a.exe': '' })
  const long = `${'é'.repeat(200)}.txt`
  const [temp, one, two] = [temporaryFolder(), temporaryFolder(), temporaryFolder()]
  const opened = new OpenedFiles(temp, one)
  await vault.move(['d/file.txt'], long)
  expect(basename(await opened.write(vault, long, {}))).toMatch(/^é+~\.txt$/)
  await vault.move(['d/other'], '..\\a:b.txt')
  const kept = await new OpenedFiles(temp, two).write(vault, '..\\a:b.txt', {})
  expect(basename(kept)).toBe('.._a_b.txt')
  await expect(opened.write(vault, 'd/a.exe', {})).rejects.toThrow('is a program')
  expect(readdirSync(temp)).toHaveLength(2)

  await new OpenedFiles(temp, one).wipe()
  expect(Object.keys(readTree(temp))).toHaveLength(1)
  expect(readFileSync(kept, 'utf8')).toBe('hello')
})

test.each(['Cancel', 'a lock'])('%s in the middle of a copy leaves nothing', async (how) => {
  const { vault, add } = await makeOffice()
  await add('d', 'Staff', { big: Buffer.alloc(7_000_000, 'x') })
  const temp = temporaryFolder()
  const opened = new OpenedFiles(temp, temporaryFolder())
  const cancel = new AbortController()
  let wiping
  const onProgress = () => (how === 'Cancel' ? cancel.abort() : (wiping ??= opened.wipe()))
  await expect(opened.write(vault, 'd/big', { signal: cancel.signal, onProgress })).rejects.toMatchObject({
    code: 'cancelled',
  })
  await wiping
  expect(readdirSync(temp)).toEqual([])
})
