/**
 * "Picking a root", "Walking the catalogs", "Owner state" and "History" of docs/format.md, for a reader with no pin.
 * It uses spare roots and twins, and gives up on anything that is lost.
 */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseHead, parsePage, parseVersions } from './catalog.ts'
import { json, keysOfPhrase, openBundle, PRFS } from './keys.ts'
import { cat, must, Refusal, unhex } from './notation.ts'
import { openRenewal, slotOf } from './personal.ts'
import { objectKey, openObject, parseRoot, unframe } from './structures.ts'

function successes<T, R>(items: T[], attempt: (item: T) => R) {
  return items.flatMap((item) => {
    try {
      return [attempt(item)]
    } catch (error) {
      if (error instanceof Refusal || error.code === 'ENOENT') return []
      throw error
    }
  })
}

function openFolder(vault: string, vaultId: string) {
  const names = readdirSync(join(vault, 'roots')).filter((name) => /^(?![.~]).*[0-9a-f]{64}/.test(name))
  const roots = successes(names, (name) => parseRoot(readFileSync(join(vault, 'roots', name))))
  const ours = roots.filter((root) => root.vaultId === vaultId)
  const full = ours.filter((root) => root.ownerState)
  const [root] = (full.length > 0 ? full : ours).sort(
    (a, b) => b.generation - a.generation || (a.hash < b.hash ? -1 : 1),
  )
  must(root, 'a root')
  const file = (id: string) => readFileSync(join(vault, 'objects', id.slice(0, 2), id))
  function record(twins: string[], k: Uint8Array, kind: number) {
    const [bytes] = successes(twins, (id) =>
      unframe(openObject(file(id), id, (salt) => objectKey(k, salt, vaultId, kind))),
    )
    must(bytes?.length <= Math.max(...twins.map((id) => root.objects[id])), 'a twin of the listed size')
    return bytes
  }
  const packs = new Map<string, Uint8Array>()
  function extent(k: Uint8Array, { id, ownKey, keying, offset, length }) {
    const key = ownKey ? unhex(keying) : objectKey(k, unhex(keying), vaultId, 1)
    const pack = packs.get(id) ?? openObject(file(id), id, () => key)
    packs.set(id, pack)
    must(offset + length <= pack.length, 'a pack that holds the extent')
    return pack.subarray(offset, offset + length)
  }
  const contents = (k: Uint8Array, { extents }) => cat(...extents.map((each) => extent(k, each)))
  return { root, record, contents }
}

/** Everything that the anchors reach, by path. A folder has no `contents`. */
function walk(
  { root, record, contents }: ReturnType<typeof openFolder>,
  anchors: { tag: string; secret: string }[],
) {
  const F = PRFS[root.prf]
  const secrets = new Map(anchors.map(({ tag, secret }) => [tag, unhex(secret)]))
  const entries = {}
  let pages = 0
  for (const [tag, secret] of secrets) {
    if (!root.catalogs[tag]) continue
    const kappa = F(secret, unhex(tag))
    const head = parseHead(record(root.catalogs[tag], kappa, 2))
    for (const child of head.children) if (!secrets.has(child)) secrets.set(child, F(secret, unhex(child)))
    head.pages.forEach((ref, at) => {
      const page = parsePage(record(ref.twins, kappa, 2))
      must(page.length === ref.entries && page[0].path === ref.firstPath, 'the page that the head names')
      must(!(page.at(-1).path >= head.pages[at + 1]?.firstPath), 'pages in order')
      for (const { path, ...entry } of page)
        entries[path] = {
          ...entry,
          label: head.name,
          contents: entry.folder ? undefined : contents(kappa, entry),
        }
      pages++
    })
  }
  return { root, entries, pages }
}

export function readWithBundle(vault: string, bundleFile: string, passphrase: string) {
  const { vaultId, anchors, personalKey } = openBundle(readFileSync(bundleFile), passphrase)
  const folder = openFolder(vault, vaultId)
  const posted = personalKey && folder.root.renewals[slotOf(personalKey)]
  const renewed = successes(posted ? [posted] : [], (sealed) => openRenewal(unhex(sealed), personalKey))
  return walk(folder, [...anchors, ...renewed.flatMap((renewal) => renewal.anchors)])
}

export function readWithPhrase(vault: string, phrase: string) {
  const { vaultId, stateKey, historyKey } = keysOfPhrase(phrase)
  const folder = openFolder(vault, vaultId)
  must(folder.root.ownerState, 'a full root')
  const open = (twins: string[]) => json(folder.record(twins, unhex(stateKey), 3))
  const state = open(folder.root.ownerState)
  for (const list of ['labels', 'users', 'exposed', 'log', 'rules', 'overrides', 'lost'])
    state[list] = (state[list] ?? []).flatMap(open)
  state.steps = (state.undoable ?? []).flatMap(({ pages }) => pages.flatMap(open))
  const versions = (state.history ?? [])
    .flatMap(({ twins }) => parseVersions(folder.record(twins, unhex(stateKey), 3)))
    .map((version) => ({ ...version, contents: folder.contents(unhex(historyKey), version) }))
  const tops = state.labels.filter((label) => label.parent === null)
  return { ...walk(folder, tops), state, versions }
}
