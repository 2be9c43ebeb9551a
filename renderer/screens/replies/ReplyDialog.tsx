/** A reader's side of a reply. */
import type { ReactNode } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { plural } from '../../lib/format.ts'
import { showSummary } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner } from '../../ui/Banner.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { Lines } from '../../ui/Lines.tsx'

export const NEXT_STEP = 'Put it on the stick, or mail it to the owner.'

export async function sendReply(grants: Grant[]): Promise<boolean> {
  const sent = await runTask('Making the reply', (api) =>
    api.replies.send({ sources: grants.map(({ token }) => token) }),
  )
  if (sent)
    showSummary(
      {
        title: `Your reply with ${plural(sent.files.length, 'file')} is saved. ${NEXT_STEP}`,
        skipped: sent.skipped,
      },
      { label: 'Show', run: () => api.app.reveal({ token: sent.saved.token }) },
    )
  return sent !== null
}

export function ReplyDialog({
  names,
  ...dialog
}: {
  names: string[]
  onSubmit: () => unknown
  onClose: () => void
}): ReactNode {
  const { name } = useVault()
  const { data: notices } = useQuery(() => api.vaults.notices())
  return (
    <FormDialog title="Send files back" size="medium" submitLabel="Save the reply" {...dialog}>
      <p className="muted">
        These go into one encrypted file, which the owner of “{name}” opens. Nothing is sent by itself: you
        put that file on the stick, or mail it.
      </p>
      <Lines label="Files to send" lines={names} />
      {notices?.some(({ kind }) => kind === 'bundle-out-of-date') && (
        <Banner tone="warning">
          Your bundle is out of date, so the owner may not be able to open the reply. Keep your own copies.
        </Banner>
      )}
    </FormDialog>
  )
}
