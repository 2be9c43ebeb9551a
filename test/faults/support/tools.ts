import { spawnSync } from 'node:child_process'

/** Whether every one of these programs is installed, on Linux. */
export function hasTools(...names: string[]) {
  return (
    process.platform === 'linux' &&
    names.every((name) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0)
  )
}

/** For `skipIf`. `.ci/run` installs all that the tests need, so there a lack fails and does not skip. */
export function lacks(what: string, isThere: boolean) {
  if (!isThere && process.env.KEYGROVE_TEST_EVERYTHING) throw new Error(`These tests need ${what}.`)
  return !isThere
}
