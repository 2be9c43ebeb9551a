/** What a user should hear about a copy. */
import { sum } from '../../shared/lists.ts'
import type { Notice } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { Copy, Snapshot } from './copy.ts'
import { lineageOf } from './lineage.ts'
import type { Owner } from './owner.ts'
import { isPlace, placeOf } from './place.ts'

/** The bundle no longer reaches all that its user reads, or holds a secret that was rotated away. */
function isOutOfDate({ root, catalogs, bundle }: Snapshot): boolean {
  if (!bundle || root.generation < bundle.keyGeneration) return false
  if (bundle.anchors.some((tag) => !root.catalogs.has(tag) && !root.withheld.has(tag))) return true
  if (catalogs.lost.size > 0 || bundle.anchors.some((tag) => root.withheld.has(tag))) return false
  const reached = new Set(catalogs.all.map((catalog) => catalog.tag))
  return catalogs.all.some(({ head }) => head.covers.some((tag) => !reached.has(tag)))
}

/** A commit that replaced keys or packs was stopped before it had deleted the old ones. */
function holdsReplaced({ root, scan }: Snapshot, { state }: Owner): boolean {
  const isPast = lineageOf(root, state.log)
  return scan.roots.some(
    (old) =>
      old.hash !== root.hash &&
      isPast(old) &&
      !state.setAside.includes(old.hash) &&
      ([...old.catalogs.keys()].some((tag) => !root.catalogs.has(tag)) ||
        state.log.some(({ generation, action }) => generation > old.generation && action === 'reencrypt')),
  )
}

/** The reasons that stop an owner's write, gravest first. */
export function obstacles(copy: Copy, snapshot: Snapshot): Notice[] {
  const { root, missing, pin, bundle } = snapshot
  const notices: Notice[] = []
  const add = (kind: Notice['kind'], fact: string, forOwner: string, forReader: string): void =>
    void notices.push({ kind, message: `${fact}; ${copy.keys ? forOwner : forReader}.` })
  const askForNewest = 'ask the owner for the newest copy'

  if (root.partial && (copy.keys || bundle?.anchors.some((tag) => root.withheld.has(tag)))) {
    add(
      'partial',
      'This is a partial copy, which holds only what was shared with some users',
      'make changes in the full vault',
      'ask the owner for the rest of your files',
    )
  }
  if (snapshot.forked) {
    add(
      'forked',
      'This copy has forked: two copies of the vault were changed separately',
      'restore it to make changes again, which joins both if both are in this folder',
      'tell the owner',
    )
  }
  const newest = Math.max(pin?.generation ?? 0, bundle?.keyGeneration ?? 0)
  if (newest > root.generation && !snapshot.overtaken) {
    add(
      'older',
      'This copy is older than one that this computer knows of',
      'make changes in the newest copy, or restore this one if that is lost',
      askForNewest,
    )
  }
  if (missing.length > 0 || snapshot.overtaken) {
    const what = snapshot.overtaken
      ? 'its latest change has not fully arrived'
      : `it lacks ${counted(missing.length, 'part')}`
    const remedy = snapshot.overtaken ? 'restore it' : 'verify and repair it'
    add(
      'incomplete',
      `This copy is incomplete: ${what}`,
      `wait for copying or syncing to finish, or ${remedy}`,
      'wait for copying or syncing to finish, or ask the owner for a new copy',
    )
  }
  if (snapshot.unconfirmed && !root.partial) {
    add(
      'unconfirmed',
      'This vault was recovered from its phrase, and no copy has been confirmed as the newest',
      'confirm that this one is, or restore it',
      askForNewest,
    )
  }
  if (copy.home.settings.guardsCopies) notices.push(...standInNotices(copy, snapshot))
  return notices
}

/** Whether the keyring has seen this very state in the vault itself, and nothing later. */
export function isKnownNewest({ root, pin, unconfirmed }: Snapshot): boolean {
  return pin?.hash === root.hash && !pin.inBackup && !unconfirmed
}

/** For an owner, that this full copy is not the vault itself. */
function standInNotices(copy: Copy, snapshot: Snapshot): Notice[] {
  if (!snapshot.owner) return []
  const place = placeOf(copy)
  if (snapshot.mark) {
    const way = isKnownNewest(snapshot)
      ? 'use this copy in its place'
      : 'restore this copy, since it may have missed a removal'
    return [
      {
        kind: 'backup',
        message: `This is a backup; make changes in the vault itself, or if that is lost, ${way}.`,
      },
    ]
  }
  if (!copy.home.settings.guardsCopies || place === undefined || isPlace(copy)) return []
  return [
    {
      kind: 'elsewhere',
      message: `The vault is kept in ${place}, and this is a copy; make changes there, or use this copy in its place.`,
    },
  ]
}

export function isUnsure({ home, vaultId }: Copy, { owner }: Snapshot): boolean {
  return owner !== undefined && (owner.state.unsure || home.keyring.get('owner', vaultId)?.unsure === true)
}

export function noticesOf(copy: Copy, snapshot: Snapshot): Notice[] {
  const notices = obstacles(copy, snapshot)
  const { catalogs, owner, bundle, inventory, scan } = snapshot
  if ([...catalogs.lost.values()].some((error) => error.code !== 'incomplete')) {
    notices.push({
      kind: 'damaged',
      message:
        'Part of the list of files is damaged, so some files are not shown; verify the vault, or use another copy.',
    })
  }
  if (isOutOfDate(snapshot)) {
    notices.push({
      kind: 'bundle-out-of-date',
      message: `The bundle of ${bundle!.user} is out of date, so some files may not open; ask the vault's owner for a new bundle.`,
    })
  }
  if (owner && owner.state.exposed.length > 0) {
    const bytes = counted(
      sum(owner.state.exposed, (pack) => pack.bytes),
      'byte',
    )
    notices.push({
      kind: 'exposed',
      message: `Old keys still open ${bytes} of files; re-encrypt the vault to finish taking access away.`,
    })
  } else if (owner?.state.exported && holdsReplaced(snapshot, owner)) {
    notices.push({
      kind: 'exposed',
      message:
        'An interrupted change left files behind that old keys still open; re-encrypt the vault to delete them.',
    })
  }
  if (!copy.home.settings.guardsCopies) notices.push(...standInNotices(copy, snapshot))
  if (isUnsure(copy, snapshot)) {
    notices.push({
      kind: 'unsure',
      message:
        'This vault went on from a backup, which may have missed a removal or a lost bundle; restore it to replace every key.',
    })
  }
  if (scan.roots.some(({ hash }) => owner?.state.setAside.includes(hash))) {
    notices.push({
      kind: 'set-aside',
      message:
        "Some of another copy's changes could not be read, and lie in the folder under old keys; restore again once they have arrived, or repair and remove leftovers.",
    })
  }
  if (copy.keys && copy.home.keyring.get('owner', copy.vaultId)?.successor) {
    notices.push({
      kind: 'replaced',
      message:
        'A new vault has taken the place of this one, whose phrase may be in other hands; use that, and delete this.',
    })
  }
  if (copy.wasUpgraded) {
    notices.push({
      kind: 'upgraded',
      message:
        'This vault is now in format 2, so its readers need this release of Keygrove; their bundles keep working.',
    })
  }
  const copies = inventory.copies.length + scan.files.filter((file) => !file.exact).length
  if (copies > 0) {
    notices.push({
      kind: 'conflicted-copy',
      message: `A sync client left a conflicted copy of ${counted(copies, 'vault file')}; the owner can remove such copies with a repair.`,
    })
  }
  return notices
}
