/** Guesses from the bare arguments that the keyring will be unlocked, and sets that going. A wrong guess costs only time. */
import { resolve } from 'node:path'
import { defaultProfile } from '../../main/engine/input.ts'
import { beginUnlocking } from '../../main/engine/system.ts'

const KEYLESS = ['demo', 'template', 'plan', 'page', 'help', '--help', '-h']

export function headStart(args: string[]): void {
  const option = (flag: string, fallback?: string): string | undefined =>
    args.includes(flag)
      ? args[args.lastIndexOf(flag) + 1]
      : (args.findLast((arg) => arg.startsWith(`${flag}=`))?.slice(flag.length + 1) ?? fallback)
  const file = option('--passphrase-file', process.env.KEYGROVE_PASSPHRASE_FILE)
  if (!file || args.length === 0 || args.some((arg) => KEYLESS.includes(arg))) return
  beginUnlocking(resolve(option('--profile', process.env.KEYGROVE_PROFILE) || defaultProfile()), file)
}
