import { useEffect, useState } from 'react'
import type { BrowseRow } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { useVault } from '../../../lib/app-state.ts'
import { notePlace } from '../../../lib/place.ts'
import { fileRow } from '../file-row.ts'
import type { Listing } from '../listing.ts'

/** A file, and its place in the listing, or -1 if that is not known. */
export interface Shown {
  row: BrowseRow
  index: number
}

/** The file in the preview. After a lock it is the one that was there, if the vault still has it. */
export function useShown({ rows }: Listing): [Shown | null, (shown: Shown | null) => void] {
  const [shown, setShown] = useState<Shown | null>(null)
  const [resumed, setResumed] = useState(useVault().place?.file)
  useEffect(() => {
    if (!resumed) return
    void api.files
      .stat({ path: resumed })
      .then((info) => setShown({ row: fileRow(info), index: -1 }))
      .catch(() => undefined)
      .then(() => setResumed(null))
  }, [resumed])
  const file = shown?.row.path ?? resumed ?? null
  useEffect(() => notePlace({ file }), [file])
  const found = shown?.index === -1 ? { ...shown, index: rows.findIndex(({ path }) => path === file) } : shown
  return [found, setShown]
}
