import { homedir } from 'node:os'
import { posix, win32 } from 'node:path'

/** Electron's `userData` folder for an app named Keygrove, so that both front ends share one keyring. */
export function defaultProfile(
  platform: NodeJS.Platform = process.platform,
  env: NodeJS.ProcessEnv = process.env,
  home: string = homedir(),
): string {
  if (platform === 'win32')
    return win32.join(env.APPDATA || win32.join(home, 'AppData', 'Roaming'), 'Keygrove')
  if (platform === 'darwin') return posix.join(home, 'Library', 'Application Support', 'Keygrove')
  return posix.join(env.XDG_CONFIG_HOME || posix.join(home, '.config'), 'Keygrove')
}
