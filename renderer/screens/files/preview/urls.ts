import { useEffect, useState } from 'react'
import type { RichText } from '../../../../shared/documents.ts'

/** Gives addresses to pictures in memory. They end when the caller goes. */
export function usePictureUrls(): (pictures: RichText['pictures']) => string[] {
  const [urls] = useState(() => {
    const made: string[] = []
    const make = (pictures: RichText['pictures']): string[] =>
      pictures.map(
        ({ type, bytes }) =>
          made[made.push(URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type }))) - 1]!,
      )
    return { make, end: () => made.splice(0).forEach((url) => URL.revokeObjectURL(url)) }
  })
  useEffect(() => urls.end, [urls])
  return urls.make
}
