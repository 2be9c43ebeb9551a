import type { CopyResult } from '../../../shared/vault.ts'
import { count, number, size } from '../terminal/format.ts'

export const DRY_RUN = 'Dry run: nothing was changed. This is what would happen.'

export const workOf = ({ written, bytes, removed, cleared }: CopyResult): string =>
  `${count(written, 'object')} (${size(bytes)}) written, ${number(removed)} removed${cleared ? ' first, to make room' : ''}`
