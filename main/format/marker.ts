/** A vault's README. Nothing signs it: it only tells a vault's folder from any other. */

export const MAX_README_BYTES = 64 * 1024
const PARTIAL = 'This is a partial copy'

export interface Marker {
  vaultId: string
  partial: boolean
  /** Only a backup or a share has one. */
  copyId?: string
}

export function readmeText({ vaultId, partial, copyId }: Marker): string {
  return [
    'This folder is a Keygrove vault. Its files are encrypted.',
    '',
    'To read them, install Keygrove and open the bundle (a .kgbundle file) that the',
    "vault's owner gave you. The owner sends its seven words separately.",
    '',
    'Copy or move this folder as a whole. Do not rename, edit or delete anything in it.',
    ...(partial ? ['', `${PARTIAL}: it holds only what some users may read.`] : []),
    ...(copyId && !partial ? ['', 'This is a backup: changes are made in the vault itself.'] : []),
    '',
    `Vault id: ${vaultId}`,
    ...(copyId ? [`Copy id: ${copyId}`] : []),
    '',
  ].join('\r\n')
}

export function parseMarker(text: string): Marker | undefined {
  const vaultId = /^Vault id: ([0-9a-f]{64})/m.exec(text)?.[1]
  const copyId = /^Copy id: ([0-9a-f]{16})\b/m.exec(text)?.[1]
  return vaultId === undefined ? undefined : { vaultId, partial: text.includes(PARTIAL), copyId }
}
