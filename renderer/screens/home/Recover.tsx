import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { api } from '../../lib/api.ts'
import { sendCommand } from '../../lib/commands.ts'
import { plural } from '../../lib/format.ts'
import { FormDialog } from '../../ui/Dialog.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FolderField } from './FolderField.tsx'

export function Recover(props: { folder?: Grant; onClose: () => void }): ReactNode {
  const [folder, setFolder] = useState(props.folder)
  const [phrase, setPhrase] = useState('')
  const recover = async (): Promise<void> => {
    await api.vaults.recover({ folder: folder!.token, phrase })
    if ((await api.vaults.notices()).some(({ kind }) => kind === 'unconfirmed')) sendCommand('confirm-newest')
  }
  return (
    <FormDialog
      title="Recover a vault"
      size="medium"
      submitLabel="Recover"
      canSubmit={folder !== undefined}
      onSubmit={recover}
      onClose={props.onClose}
    >
      <p className="muted">The recovery phrase makes you the vault’s owner on this computer.</p>
      <FolderField
        label="The vault’s folder"
        placeholder="Choose the newest copy that you have"
        value={folder}
        onChange={setFolder}
      />
      <TextField
        label="Recovery phrase"
        description={`24 words, in order. You have typed ${plural(phrase.match(/\p{L}+/gu)?.length ?? 0, 'word')}.`}
        rows={4}
        value={phrase}
        onChange={setPhrase}
        isRequired
      />
    </FormDialog>
  )
}
