import { FolderOpen } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ExportedBundle } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { rowsOf } from '../../lib/rows.ts'
import { Banner } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { PrintButton } from '../../ui/Print.tsx'
import { CopySecretButton, SecretDisplay } from '../../ui/Secret.tsx'
import { type Column, VirtualTable } from '../../ui/VirtualTable.tsx'
import type { Handover } from './handover.ts'

const COLUMNS: Column<ExportedBundle>[] = [
  { id: 'user', title: 'Person', cell: ({ user }) => user },
  { id: 'words', title: 'Seven words', width: '470px', cell: ({ passphrase }) => <code>{passphrase}</code> },
  {
    id: 'copy',
    title: 'Copy',
    width: '88px',
    cell: ({ passphrase }) => <CopySecretButton secret={passphrase} />,
  },
]

/** Where the bundles went, and their passphrases, which must travel another way. */
export function HandoverDialog({
  title,
  note,
  place,
  bundles,
  onClose,
}: Handover & { onClose: () => void }): ReactNode {
  const printNote = `Type these words to open your files from “${useVault().name}”. Keep this page apart from the stick or mail that they came in.`
  const only = bundles.length === 1 ? bundles[0] : undefined
  const pages = (
    <div>
      {bundles.map(({ user, passphrase }) => (
        <section key={user} className="passphrase-page">
          <h1>Seven words for {user}</h1>
          <p className="secret-text">{passphrase}</p>
          <p>{printNote}</p>
        </section>
      ))}
    </div>
  )
  const footer = (
    <>
      {!only && <PrintButton sheet={pages}>Print a page for each</PrintButton>}
      <span className="grow" />
      <Button variant="primary" onPress={onClose}>
        Done
      </Button>
    </>
  )
  return (
    <Dialog title={title} size={only ? 'medium' : 'large'} footer={footer} onClose={onClose}>
      <div className="row">
        <div className="grow">
          {place && (
            <strong className="truncate" title={place.location}>
              {place.location}
            </strong>
          )}
          <p className="muted">{note}</p>
        </div>
        {place && (
          <Button size="small" icon={FolderOpen} onPress={() => api.app.reveal({ token: place.token })}>
            Show
          </Button>
        )}
      </div>
      {only ? (
        <SecretDisplay
          label={`Seven words for ${only.user}`}
          secret={only.passphrase}
          printNote={printNote}
        />
      ) : (
        <div className="dialog-table">
          <VirtualTable
            label="Seven words"
            columns={COLUMNS}
            rows={rowsOf(bundles)}
            rowKey={({ user }) => user}
          />
        </div>
      )}
      <Banner title="Send the seven words separately,">
        by phone or on paper. Someone who renews a bundle need not type them again, unless the bundle was
        lost.
      </Banner>
    </Dialog>
  )
}
