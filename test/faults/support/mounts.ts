/** Real file systems for one test. They need root, and are unmounted when the test ends. */
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { temporaryFolder } from '../../support/office.ts'
import { MEMORY } from './image.ts'
import { hasTools } from './tools.ts'

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' }).trim()

function triesMount() {
  const folder = mkdtempSync(join(tmpdir(), 'keygrove-test-'))
  const isMounted = spawnSync('mount', ['-t', 'tmpfs', 'keygrove', folder]).status === 0
  if (isMounted) run('umount', folder)
  rmSync(folder, { recursive: true })
  return isMounted
}

export const CAN_MOUNT = hasTools('mount', 'umount') && triesMount()
export const CAN_MOUNT_EXFAT =
  CAN_MOUNT &&
  hasTools('mkfs.exfat', 'mount.exfat-fuse', 'losetup') &&
  existsSync('/dev/fuse') &&
  spawnSync('losetup', ['--find']).status === 0

function mounted(mount: (point: string) => void) {
  const point = join(temporaryFolder(), 'mount')
  mkdirSync(point)
  mount(point)
  // A plain unmount fails if the engine has left a file open, and the test fails with it.
  onTestFinished(() => {
    try {
      run('umount', point)
    } catch (error) {
      run('umount', '--lazy', point)
      throw error
    }
  })
  return point
}

export function mountTmpfs(size: string) {
  return mounted((point) => run('mount', '-t', 'tmpfs', '-o', `size=${size}`, 'keygrove', point))
}

export async function whileMounted<T>(point: string, work: () => Promise<T>) {
  run('mount', '-t', 'tmpfs', 'keygrove', point)
  try {
    return await work()
  } finally {
    run('umount', point)
  }
}

export function remount(point: string, options: string) {
  run('mount', '-o', `remount,${options}`, point)
}

/** `replug` unmounts and mounts again, so that what is read next comes from the image. */
export function mountExfat(megabytes: number) {
  const image = join(temporaryFolder(MEMORY), 'stick.img')
  writeFileSync(image, '')
  truncateSync(image, megabytes * 1024 * 1024)
  run('mkfs.exfat', image)
  const attach = (point: string) => {
    const device = run('losetup', '--find', '--show', image)
    try {
      run('mount.exfat-fuse', device, point)
    } finally {
      // A device that is in use is detached as soon as it is unmounted.
      run('losetup', '--detach', device)
    }
  }
  const stick = mounted(attach)
  function replug() {
    run('umount', stick)
    attach(stick)
  }
  return { stick, replug }
}
