import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { replyFolder } from '../../../shared/paths.ts'
import { formatBytes, formatDate, plural } from '../../lib/format.ts'
import { useTrial } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { TextField } from '../../ui/Field.tsx'
import { Loading } from '../../ui/Layout.tsx'
import { Lines } from '../../ui/Lines.tsx'
import { LabelChoice } from '../files/dialogs/LabelChoice.tsx'
import { reportChange } from '../history/undo.ts'

/** Shows a reply's sender and files, and asks for their label. */
export function AcceptDialog({ file, onClose }: { file: Grant; onClose: () => void }): ReactNode {
  const { data: reply, error } = useTrial((api) => api.replies.show({ file: file.token }), file.token)
  const [label, setLabel] = useState<string | null>(null)
  const [typed, setTyped] = useState<string>()
  const to = typed ?? replyFolder(reply?.from ?? '')
  async function accept(): Promise<void> {
    const result = await runTask('Accepting the reply', (api) =>
      api.replies.accept({ file: file.token, label: label!, to, expect: reply!.id }),
    )
    reportChange(`${plural(result.added, 'file')} from ${result.from} added to ${to || 'All files'}`, result)
  }
  return (
    <FormDialog
      title={reply ? `Reply from ${reply.from}` : file.name}
      size="medium"
      submitLabel="Accept"
      canSubmit={reply?.acceptedAt === null && label !== null}
      onSubmit={accept}
      onClose={onClose}
    >
      {!reply && !error && <Loading />}
      <ErrorMessage error={error} />
      {reply && (
        <Lines
          label="Files in the reply"
          lines={reply.files.map(({ path, size }) => `${path} · ${formatBytes(size)}`)}
        />
      )}
      {reply?.acceptedAt && <Banner>You accepted this reply on {formatDate(reply.acceptedAt)}.</Banner>}
      {reply?.acceptedAt === null && (
        <>
          <LabelChoice value={label} onChange={setLabel} />
          <TextField
            label="Folder in the vault"
            description="No file that is already there is replaced."
            value={to}
            onChange={setTyped}
          />
        </>
      )}
    </FormDialog>
  )
}
