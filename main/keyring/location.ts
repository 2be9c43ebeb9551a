import { join } from 'node:path'

export function keyringFile(profile: string): string {
  return join(profile, 'keyring.sqlite')
}
