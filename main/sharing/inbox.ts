/** The owner's side of a reply: showing it, and accepting it under a label. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { AcceptOptions, AcceptResult, FileChange, ReplyInfo } from '../../shared/files.ts'
import { batches, sum } from '../../shared/lists.ts'
import { cleanPath, joinPath, rebased, replyFolder } from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import { NO_ORIGIN, type Pack } from '../format/entry.ts'
import { newId } from '../format/ids.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import {
  decodeReplyHeader,
  decodeReplyList,
  listLength,
  type ReplyFile,
  replyKey,
  replyLayout,
} from '../format/reply.ts'
import { quoted } from '../input/text.ts'
import type { ReplyRange } from '../plaintext/reply.ts'
import type { Owner } from '../read/owner.ts'
import { LARGE_FILE, SHARED_PACK_BYTES, SHARED_PACK_FILES } from '../read/parts.ts'
import type { Work } from '../work/work.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { requireSure } from './post.ts'

/** `start` is its place in the reply's plaintext. */
type Placed = ReplyFile & { start: number }

interface Opened {
  info: ReplyInfo
  reply: ReplyRange['reply']
  files: Placed[]
}

function replayed(at: string): KeygroveError {
  return new KeygroveError('exists', `This reply was accepted on ${at.slice(0, 10)}, so nothing was added.`)
}

async function openReply(
  work: Work,
  { keys, state }: Pick<Owner, 'keys' | 'state'>,
  typed: string,
): Promise<Opened> {
  const file = resolve(typed)
  const { header, size } = await work.run('readReplyHeader', { file })
  const { vaultId, passphraseId, salt } = decodeReplyHeader(header)
  if (vaultId !== keys.vaultId)
    throw new KeygroveError('bad-input', 'This reply is for another vault; open that one.')
  const acceptedAt = state.log.find((entry) => entry.reply === salt)?.time ?? null
  const user = state.users.find(({ passphrase }) => passphrase?.id === passphraseId && passphrase.personal)
  if (!user && acceptedAt) throw replayed(acceptedAt)
  if (!user)
    throw new KeygroveError(
      'no-access',
      'This reply was made with a bundle that no longer counts: its user was removed or reset, or the vault restored; ask for it again, made with a new bundle.',
    )
  const reply = { file, size, key: replyKey(keys.personalKey(passphraseId), header) }
  const read = (offset: number, length: number): Promise<Uint8Array> =>
    work.run('readReply', { reply, offset, length })
  const { length } = replyLayout(size)
  let start = 4 + listLength(await read(0, 4), length)
  const files = decodeReplyList(await read(4, start - 4), length - start).map((each) => ({
    ...each,
    start: (start += each.size) - each.size,
  }))
  const info = {
    id: salt,
    from: user.name,
    files: files.map(({ path, size, mtimeMs }) => ({
      path,
      size,
      mtime: new Date(Math.round(mtimeMs)).toISOString(),
    })),
    acceptedAt,
  }
  return { info, reply, files }
}

/** Stretches that each fit into a pack. */
function* stretches(start: number, size: number): Generator<{ offset: number; length: number }> {
  for (let at = 0; at < size; at += MAX_PLAINTEXT)
    yield { offset: start + at, length: Math.min(MAX_PLAINTEXT, size - at) }
}

/** With `isGlance`, only its sender and its list of files are checked. */
export async function showReply(
  work: Work,
  owner: Owner,
  file: string,
  isGlance = false,
): Promise<ReplyInfo> {
  const { info, reply } = await openReply(work, owner, file)
  if (isGlance) return info
  const { length } = replyLayout(reply.size)
  const count = work.phase('verify', 'bytes', length)
  await work.each(stretches(0, length), async (range) => {
    await work.run('checkReply', { reply, ...range })
    count(range.length)
  })
  return info
}

/** A large file by itself, or small ones that follow each other. */
function* groupsOf(files: Placed[]): Generator<Placed[]> {
  const small: Placed[] = []
  const closed = (): Iterable<Placed[]> =>
    batches(small.splice(0), SHARED_PACK_FILES, SHARED_PACK_BYTES, ({ size }) => size)
  for (const file of files) {
    if (file.size >= LARGE_FILE) yield* [...closed(), [file]]
    else if (file.size > 0) small.push(file)
  }
  yield* closed()
}

async function encrypt(
  draft: Draft,
  { reply, files }: Opened,
  labelId: string,
): Promise<Map<Placed, { packs: Pack[]; offset: number }>> {
  const { work, copy } = draft
  const places = new Map<Placed, { packs: Pack[]; offset: number }>()
  const jobs = [...groupsOf(files)].flatMap((group) => {
    const [packs, { start }] = [[] as Pack[], group[0]!]
    for (const file of group) places.set(file, { packs, offset: file.start - start })
    return [
      ...stretches(
        start,
        sum(group, ({ size }) => size),
      ),
    ].map((range, at) => ({ range, packs, at }))
  })
  const count = work.phase(
    'encrypt',
    'bytes',
    sum(files, ({ size }) => size),
  )
  await work.each(jobs, async ({ range, packs, at }) => {
    const sealing = draft.newSealing(labelId)
    packs[at] = draft.addPack(
      await work.run('packReply', { vault: copy.path, sealing, reply, ...range }),
      sealing,
      range.length,
    )
    count(range.length)
  })
  return places
}

/** Every chunk holds some of the list or of a file, so all have opened before the commit. */
export async function acceptReply(
  draft: Draft,
  file: string,
  { label, to, expect }: AcceptOptions,
): Promise<AcceptResult> {
  const { id: labelId, name: labelName } = draft.hierarchy.findLabel(label)
  requireSure(draft, 'it accepts no reply')
  const opened = await openReply(draft.work, draft, file)
  const { id, from, acceptedAt } = opened.info
  if (expect !== undefined && expect !== id)
    throw new KeygroveError('changed', 'The reply was replaced since it was shown; look at it again.')
  if (acceptedAt) throw replayed(acceptedAt)
  const folder = cleanPath(to ?? replyFolder(from))
  const space = await NameSpace.of(draft)
  const blocking = space.fileAbove(joinPath(folder, 'file'))
  if (blocking)
    throw new KeygroveError(
      'exists',
      `${quoted(blocking)} is a file in the vault; choose another folder for the reply.`,
    )

  /** A name that is taken gets a mark, whether it is the file's or a folder's above it. */
  const renamedFolders = new Map<string, string>()
  function freePath(wanted: string): string {
    const above = space.fileAbove(wanted)
    if (!above) return space.isTaken(wanted) ? space.freePath(wanted, 'reply') : wanted
    if (!renamedFolders.has(above)) renamedFolders.set(above, space.freePath(above, 'reply'))
    return freePath(rebased(wanted, above, renamedFolders.get(above)!))
  }
  const places = await encrypt(draft, opened, labelId)
  const edits = new Edits(draft)
  const changes = opened.files.map((each): FileChange => {
    const wanted = cleanPath(joinPath(folder, each.path))
    const { size, mtimeMs } = each
    const entry = {
      path: freePath(wanted),
      folder: false,
      implied: false,
      id: newId(),
      ...draft.stamp,
      edited: draft.id,
      origin: NO_ORIGIN,
      size,
      mtimeMs,
      mode: 0o644,
      contentId: newId(),
      ctimeMs: 0,
      inode: 0,
      ...(places.get(each) ?? { packs: [], offset: 0 }),
    }
    space.claim(entry, labelId)
    edits.add(entry, labelId)
    return {
      path: entry.path,
      label: labelName,
      ...(entry.path === wanted ? { action: 'added' } : { action: 'kept-both', from: wanted }),
    }
  })
  await edits.commit({
    action: 'reply',
    summary: `${labelName}: ${counted(changes.length, 'file')} accepted from ${from}`,
    reply: id,
  })
  return { from, added: changes.length, changes }
}
