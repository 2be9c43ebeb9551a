/** Telling which of the vaults that the keys open a folder is a copy of. */
import { KeygroveError } from '../../shared/errors.ts'
import { signerOf } from '../format/root-scan.ts'
import type { Reading } from './access.ts'
import { Copy } from './copy.ts'
import type { Home } from './home.ts'

/** The README's id counts even with no root to bear it out, so that a forged root is called forged. */
export async function findCopy(home: Home, work: Reading, path: string): Promise<Copy> {
  const scan = await work.run('scanRoots', { vault: path })
  const signer = signerOf(path, scan)
  const isKnown = (id: string | undefined): boolean =>
    id !== undefined && (home.keyring.get('owner', id) ?? home.keyring.get('reader', id)) !== undefined
  const vaultId = [signer, ...scan.roots.map((root) => root.vaultId), scan.claimedId].find(isKnown)
  if (vaultId && home.keyring.get('owner', vaultId)?.former?.unfinished)
    throw new KeygroveError(
      'incomplete',
      `The move to a new vault in ${path} was interrupted; open the old vault, and make the move again.`,
    )
  if (vaultId) return new Copy(home, path, vaultId)
  const cause = home.keyring.all('reader').some(({ value }) => value.newest)
    ? 'Your bundles are for another vault than'
    : 'This computer holds no key for'
  throw new KeygroveError(
    'no-access',
    `${cause} ${path}; import a bundle from its owner, or recover it with its phrase.`,
  )
}
