/** Writing a draft's owner state. A page that has not changed keeps its objects. */
import type { Twins } from '../format/bytes.ts'
import { encodeJson } from '../format/json.ts'
import type { OwnerHead, Section } from '../format/owner-state.ts'
import type { Draft } from './draft.ts'
import { repage } from './repage.ts'
import { isSound, type Pending, stage } from './stage.ts'

const OWNER_PAGE_WEIGHT = 64 * 1024

export async function writeOwnerState(draft: Draft): Promise<{ head: Twins; pages: Twins[] }> {
  const key = draft.keys.stateKey
  const pending: Pending[] = []
  function section(name: Section): Twins[] {
    const asText = (records: readonly unknown[]): string[] => records.map((record) => JSON.stringify(record))
    const before = draft.base?.owner?.pages[name] ?? []
    const sound = before.filter((page) => isSound(draft, page.twins))
    if (draft.state[name] === draft.base?.owner?.state[name] && sound.length === before.length) {
      return before.map((page) => page.twins)
    }
    const old = sound.map(({ twins, items }) => ({ twins, items: asText(items) }))
    const all: Twins[] = []
    repage(old, asText(draft.state[name]), (text: string) => text.length, OWNER_PAGE_WEIGHT).forEach(
      (page, at) => {
        if ('twins' in page) all[at] = page.twins
        else
          pending.push({
            key,
            encode: () => Buffer.from(`[${page.items}]`),
            done: (twins) => (all[at] = twins),
          })
      },
    )
    return all
  }
  const lists = {
    labels: section('labels'),
    users: section('users'),
    exposed: section('exposed'),
    log: section('log'),
  }
  await stage(draft, 'owner', pending)
  const record: OwnerHead = { ...draft.state, ...lists }
  let head: Twins | undefined
  await stage(draft, 'owner', [{ key, encode: () => encodeJson(record), done: (twins) => (head = twins) }])
  return { head: head!, pages: Object.values(lists).flat() }
}
