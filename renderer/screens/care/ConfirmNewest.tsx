import { ShieldAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../../lib/action.ts'
import { api } from '../../lib/api.ts'
import { sendCommand } from '../../lib/commands.ts'
import { formatDate, formatList } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { Facts } from './About.tsx'
import { STOLEN } from './Stolen.tsx'

const MOST_NAMED = 500

export function ConfirmNewest({
  onRestore,
  onClose,
}: {
  onRestore: () => void
  onClose: () => void
}): ReactNode {
  const { data: copy, error: unread } = useQuery(() => api.care.summary())
  const { run, pending, error } = useAction()
  const confirm = async (): Promise<void> => {
    await api.care.confirmNewest()
    toast('You can change this vault again')
    onClose()
  }
  const footer = (
    <>
      <Button onPress={onRestore}>Not sure: restore it…</Button>
      <Button variant="primary" isDisabled={!copy} isPending={pending} onPress={() => run(confirm)}>
        Yes, it is the newest
      </Button>
    </>
  )
  return (
    <Dialog title="Is this the newest copy?" size="medium" footer={footer} onClose={onClose}>
      {copy && (
        <Facts
          facts={{
            Vault: copy.name,
            'Last changed': formatDate(copy.changedAt),
            People: formatList(copy.users, MOST_NAMED) || 'Nobody yet',
          }}
        />
      )}
      <Banner tone="warning">
        If you took access away after that date, this copy still has the old keys. Restoring replaces them
        all.
      </Banner>
      <div>
        <Button variant="quiet" size="small" icon={ShieldAlert} onPress={() => sendCommand('rekey')}>
          {`${STOLEN}…`}
        </Button>
      </div>
      <ErrorMessage error={error ?? unread} />
    </Dialog>
  )
}
