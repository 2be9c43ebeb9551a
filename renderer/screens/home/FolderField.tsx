import { Folder } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { api } from '../../lib/api.ts'
import { Button } from '../../ui/Button.tsx'

export async function chooseFolder(title = 'Choose the vault’s folder'): Promise<Grant | undefined> {
  return (await api.app.choose({ kind: 'folder', title }))[0]
}

interface Props {
  label: string
  /** Shown until a folder is chosen. */
  placeholder: string
  description?: string
  value: Grant | undefined
  onChange: (folder: Grant) => void
}

export function FolderField({ label, placeholder, description, value, onChange }: Props): ReactNode {
  const choose = async (): Promise<void> => {
    const folder = await chooseFolder(label)
    if (folder) onChange(folder)
  }
  return (
    <div className="field" role="group" aria-label={label}>
      <span className="field-label">{label}</span>
      <div className="row">
        <div className="chosen-folder row grow" title={value?.location}>
          <Folder aria-hidden />
          <span className="truncate">{value?.location ?? placeholder}</span>
        </div>
        <Button onPress={choose}>Choose…</Button>
      </div>
      {description && <span className="hint">{description}</span>}
    </div>
  )
}
