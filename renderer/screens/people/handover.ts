/** Writing bundles out. An export gives null if the user cancels its file dialog. */
import type { Grant } from '../../../shared/ipc/method.ts'
import type { ExportedBundle } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { goTo } from '../../lib/commands.ts'
import { formatBytes, formatList, plural } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'

export interface Handover {
  title: string
  /** What was written, and what to do with it. */
  note: string
  place?: Grant
  bundles: ExportedBundle[]
}

async function exportOne(user: string): Promise<Handover | null> {
  const place = await api.app.chooseSave({
    title: `Export the bundle of ${user}`,
    defaultName: `${user}.kgbundle`,
    filters: [{ name: 'Keygrove bundles', extensions: ['kgbundle'] }],
  })
  if (!place) return null
  const bundle = await runTask('Exporting the bundle', (api) =>
    api.people.exportBundle({ user, file: place.token }),
  )
  const note = `Give ${user} this file and a copy of the vault.`
  return { title: 'The bundle is ready', note, place, bundles: [bundle] }
}

export async function exportBundles(users: string[]): Promise<Handover | null> {
  if (users.length === 1) return exportOne(users[0]!)
  const [place] = await api.app.choose({
    kind: 'folder',
    title: 'Choose a folder for the bundles',
    button: 'Export here',
  })
  if (!place) return null
  const bundles = await runTask('Exporting bundles', (api) =>
    api.people.exportBundles({ users, folder: place.token }),
  )
  const note = 'Give each person the file with their name, and a copy of the vault.'
  return { title: `${plural(bundles.length, 'bundle')} are ready`, note, place, bundles }
}

export async function share(users: string[], place: Grant, message?: string): Promise<Handover> {
  const { bundles, written, removed, bytes } = await runTask(`Sharing to ${place.name}`, (api) =>
    api.copies.share({ users, place: place.token, note: message }),
  )
  const work = written + removed === 0 ? 'Its files were up to date.' : `${formatBytes(bytes)} was written.`
  const note = `${work} It holds the encrypted files, ${plural(bundles.length, 'bundle')} and a page that opens them in any browser, but not the seven words.`
  return { title: 'Ready to hand over', note, place, bundles }
}

export async function postRenewals(): Promise<void> {
  const { posted, byHand } = await runTask('Posting renewals', (api) => api.people.postRenewals())
  const done =
    posted.length > 0
      ? `Renewed for ${formatList(posted)}, who need do nothing.`
      : 'No renewal could be posted.'
  if (byHand.length === 0) toast(done)
  else
    toast(`${done} Give a new bundle to ${formatList(byHand)} by hand.`, {
      tone: 'info',
      action: { label: 'Go to People', run: () => goTo('people') },
    })
}
