import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { readAt, withFile, writeAllAt } from '../../../main/io/files.ts'
import { fs } from '../../../main/io/fs.ts'
import { temporaryFolder } from '../../support/office.ts'

afterEach(() => void vi.restoreAllMocks())

test.each([0, 2, 3, 7, 9])(
  'a gathered write that stops after %i bytes is finished by short ones',
  (first) => {
    const file = join(temporaryFolder(), 'file')
    const { writeSync } = fs
    vi.spyOn(fs, 'writevSync').mockImplementation((fd, parts, position) =>
      writeSync(fd, Buffer.concat(parts as Buffer[]), 0, first, position),
    )
    vi.spyOn(fs, 'writeSync').mockImplementation(((
      fd: number,
      bytes: Buffer,
      offset: number,
      _: number,
      position: number,
    ) => writeSync(fd, bytes, offset, 1, position)) as never)
    const parts = ['abc', '', 'defg', 'hi'].map((text) => Buffer.from(text))
    withFile(file, 'w', (fd) => writeAllAt(fd, parts, 2))
    expect(readFileSync(file, 'latin1')).toBe('\0\0abcdefghi')
  },
)

test('short reads are continued until the file ends', () => {
  const file = join(temporaryFolder(), 'file')
  fs.writeFileSync(file, 'abcdef')
  const { readSync } = fs
  vi.spyOn(fs, 'readSync').mockImplementation(((
    fd: number,
    into: Buffer,
    offset: number,
    _: number,
    position: number,
  ) => readSync(fd, into, offset, 1, position)) as never)
  const into = Buffer.alloc(8, '.')
  expect(withFile(file, 'r', (fd) => readAt(fd, into, 1))).toBe(5)
  expect(`${into}`).toBe('bcdef...')
})
