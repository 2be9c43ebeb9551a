/** A folder to run the command in, with the sample office's files and policy, and its owner's keyring. */
import { createHash } from 'node:crypto'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, sep } from 'node:path'
import { afterAll } from 'vitest'
import { writeSample } from '../../../main/sample/sample.ts'
import { makeProfile, runCli, runJson, type RunOptions } from '../../support/cli.ts'

/** Call it at the top of a test file; the folder is removed after the file's last test. */
export function workspace() {
  const cwd = mkdtempSync(join(tmpdir(), 'keygrove-cli-'))
  afterAll(() => rmSync(cwd, { recursive: true, force: true }))
  const { policy } = writeSample(join(cwd, 'files'))
  const at = (...parts: string[]) => join(cwd, ...parts)

  function save(name: string, content: string | Uint8Array) {
    writeFileSync(at(name), content)
    return name
  }
  save('policy.json', JSON.stringify(policy))

  /** A command line is split at spaces; arguments that hold spaces follow it. */
  function runner(options: RunOptions) {
    return {
      options,
      run: (line: string, ...rest: string[]) => runCli([...line.split(' '), ...rest], options),
      json: (line: string, ...rest: string[]) => runJson([...line.split(' '), ...rest], options),
    }
  }

  return {
    policy,
    at,
    save,
    anyone: runner({ cwd }),
    person: async (name: string) => runner({ cwd, ...(await makeProfile(at(name))) }),
  }
}

export type Person = ReturnType<typeof workspace>['anyone']

/** Creates `vault` with each label's sample folder in it. */
export async function fillVault(owner: Person, labels = ['Board', 'Finance', 'People', 'Staff']) {
  const created = await owner.json('init vault --policy policy.json')
  for (const label of labels) await owner.json(`add vault files/${label} --label ${label}`)
  return created
}

export async function paths(person: Person, vault = 'vault'): Promise<string[]> {
  return (await person.json(`ls ${vault}`)).files.map((file: { path: string }) => file.path)
}

/** Every file's hash and every folder below `folder`, by path. */
export function snapshot(folder: string) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name)
      const state = entry.isFile() ? createHash('sha256').update(readFileSync(path)).digest('hex') : 'folder'
      return [relative(folder, path).replaceAll(sep, '/'), state]
    }),
  )
}
