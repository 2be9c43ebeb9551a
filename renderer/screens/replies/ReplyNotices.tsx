import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { REPLY_EXTENSION } from '../../../shared/page.ts'
import { api } from '../../lib/api.ts'
import { useAppState } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { plural } from '../../lib/format.ts'
import { usePolling } from '../../lib/query.ts'
import { Banner } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { AcceptDialog } from './AcceptDialog.tsx'

const FILTERS = [
  { name: 'Keygrove replies', extensions: [REPLY_EXTENSION.slice(1)] },
  { name: 'All files', extensions: ['*'] },
]

const dismiss = ({ token }: Grant): Promise<void> => api.app.dismiss({ token })

/** For the owner: replies on a stick that is plugged in, and those that are dropped or chosen. */
function Inbox(): ReactNode {
  const [pending] = useAppState().pendingReplies
  const waiting = usePolling(() => api.replies.waiting()) ?? []
  const [chosen, choose] = useState<Grant>()
  const [putOff, setPutOff] = useState<string[]>([])
  useCommand('open-reply', async () =>
    choose((await api.app.choose({ kind: 'file', title: 'Choose a reply', filters: FILTERS }))[0]),
  )
  const shown = chosen ?? pending
  return (
    <>
      {waiting
        .filter(({ file }) => !putOff.includes(file.token))
        .map((reply) => {
          const { file } = reply
          const later = (
            <Button size="small" onPress={() => setPutOff([...putOff, file.token])}>
              Not now
            </Button>
          )
          return 'problem' in reply ? (
            <Banner key={file.token} tone="warning" title={`“${file.name}”:`} action={later}>
              {reply.problem}
            </Banner>
          ) : (
            <Banner
              key={file.token}
              action={
                <>
                  <Button size="small" onPress={() => choose(file)}>
                    Look at it…
                  </Button>
                  {later}
                </>
              }
            >
              {reply.from} has sent back {plural(reply.files, 'file')}.
            </Banner>
          )
        })}
      {shown && (
        <AcceptDialog
          key={shown.token}
          file={shown}
          onClose={() => (chosen ? choose(undefined) : dismiss(shown))}
        />
      )}
    </>
  )
}

export function ReplyNotices(): ReactNode {
  const {
    vault,
    pendingReplies: [pending],
  } = useAppState()
  if (vault?.role === 'owner') return <Inbox />
  return (
    pending && (
      <Banner
        action={
          <Button size="small" onPress={() => dismiss(pending)}>
            Dismiss
          </Button>
        }
      >
        “{pending.name}” is a reply. It opens in the vault that it was made for, and only for that vault’s
        owner.
      </Banner>
    )
  )
}
