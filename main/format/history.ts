/** A page of the history: contents that were replaced or removed, oldest first. Only the owner opens it. */
import { POLICY_LIMITS } from '../../shared/policy.ts'
import { ByteReader, ByteWriter } from './bytes.ts'
import { MAX_PAGE_ENTRIES } from './catalog.ts'
import { entryReader, entryWriter, readPath, readTime } from './entry-bytes.ts'
import type { Entry } from './entry.ts'

const PAGE = 4
const MAX_LABEL_ID_BYTES = POLICY_LIMITS.nameLength * 4
const ENDINGS = ['replaced', 'removed'] as const
export type Ending = (typeof ENDINGS)[number]

/** The entry that the file had, with packs of the history. */
export interface Version extends Entry {
  readonly versionId: number
  readonly labelId: string
  /** The id of the label that a new file at its path would have taken when it ended, or ''. */
  readonly ruleLabelId: string
  readonly ending: Ending
  readonly endedBy: number
  readonly endedAtMs: number
}

/** The entry that the file had. */
export function entryOf(version: Version): Entry {
  const {
    versionId: _id,
    labelId: _label,
    ruleLabelId: _rule,
    ending: _ending,
    endedBy: _by,
    endedAtMs: _at,
    ...entry
  } = version
  return entry
}

export function encodeVersions(versions: readonly Version[]): Uint8Array {
  const writer = new ByteWriter().u8(PAGE)
  const writeEntry = entryWriter(writer, versions)
  writer.list(versions, (version) => {
    writeEntry(version)
    writer.u48(version.versionId).text(version.labelId).text(version.ruleLabelId)
    writer.u8(ENDINGS.indexOf(version.ending)).u48(version.endedBy).f64(version.endedAtMs)
  })
  return writer.finish()
}

export function decodeVersions(bytes: Uint8Array): Version[] {
  const reader = new ByteReader(bytes, 'The history')
  if (reader.u8() !== PAGE) reader.fail('it is not a page of versions')
  const readEntry = entryReader(reader, 2)
  const versions = reader.list(MAX_PAGE_ENTRIES, (): Version => {
    const entry = readEntry(readPath(reader, ''))
    if (entry.folder) reader.fail('it holds a folder')
    return {
      ...entry,
      versionId: reader.u48(),
      labelId: reader.text(MAX_LABEL_ID_BYTES),
      ruleLabelId: reader.text(MAX_LABEL_ID_BYTES),
      ending: ENDINGS[reader.varint(ENDINGS.length - 1)]!,
      endedBy: reader.u48(),
      endedAtMs: readTime(reader),
    }
  })
  reader.end()
  return versions
}
