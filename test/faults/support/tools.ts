import { spawnSync } from 'node:child_process'

/** Whether every one of these programs is installed, on Linux. */
export function hasTools(...names: string[]) {
  return (
    process.platform === 'linux' &&
    names.every((name) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0)
  )
}
