import { attempt, fs, keyringFile, rename } from '../../main/engine/system.ts'

/** For a forgotten passphrase or a damaged keyring. Giving the file its name back undoes it. */
export function setKeyringAside(profile: string): void {
  const file = keyringFile(profile)
  const aside = `${file}.set-aside-${new Date().toISOString().replaceAll(':', '')}`
  attempt(`set ${file} aside`, () => {
    rename(file, aside)
    // SQLite would play a journal that is left behind into the next keyring.
    if (fs.existsSync(`${file}-journal`)) rename(`${file}-journal`, `${aside}-journal`)
  })
}
