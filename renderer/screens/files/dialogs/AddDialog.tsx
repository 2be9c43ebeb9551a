import { type ReactNode, useState } from 'react'
import type { Source } from '../../../../shared/files.ts'
import type { Grant } from '../../../../shared/ipc/method.ts'
import { joinPath, rebased } from '../../../../shared/paths.ts'
import { api } from '../../../lib/api.ts'
import { formatList, plural } from '../../../lib/format.ts'
import { useQuery, useTrial } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Disclosure } from '../../../ui/Disclosure.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { useKeepDays } from '../../history/keep-days.ts'
import { named, sourceOf } from '../paths.ts'
import { FolderLabels } from './FolderLabels.tsx'
import { LabelChoice } from './LabelChoice.tsx'
import { reportAdded } from './report-added.ts'

interface Props {
  grants: Grant[]
  folder: string
  sources: Source[]
  onClose: () => void
}

export function AddDialog({ grants, folder, sources, onClose }: Props): ReactNode {
  const [picked, setPicked] = useState<string>()
  const [chosen, setChosen] = useState(new Map<string, string>())
  const [typed, setTyped] = useState(folder)
  const [patterns, setPatterns] = useState(
    sourceOf(joinPath(folder, grants[0]!.name), sources)?.exclude.join('\n') ?? '',
  )
  const [noClutter, setNoClutter] = useState(true)
  const [replacing, setReplacing] = useState<string[]>()
  const keepDays = useKeepDays()
  // A folder that exists may have a space at the end of its name.
  const to =
    typed === folder
      ? folder
      : typed
          .trim()
          .split('/')
          .filter((part) => part !== '' && part !== '.')
          .join('/')
  const paths = grants.map(({ name }) => joinPath(to, name))
  const walk = {
    sources: grants.map(({ token }) => token),
    to,
    exclude: patterns.split('\n').map((pattern) => pattern.trim()),
    noClutter,
  }
  const outline = useTrial((api) => api.files.outline(walk), walk)
  const place = useQuery(
    async () => ({
      existing: await api.files.existing({ paths }),
      ...(await api.files.browse({ folder: to, sort: 'name', offset: 0, limit: 0 })),
    }),
    to,
  )

  const items = outline.data ?? []
  const top = paths.length === 1 ? paths[0]! : to
  const fixed = paths.length === 1 ? items.find(({ path }) => path === top)?.fixedLabel : undefined
  const label = fixed ?? picked ?? place.data?.folderLabel ?? null
  const folders = items.filter(({ kind, path }) => kind === 'folder' && path !== top)
  // The choices are kept by their paths below `to`, so that they follow a change of it.
  const inVault = new Map([...chosen].map(([path, name]) => [joinPath(to, path), name]))
  const folderLabels = folders.flatMap(({ path, fixedLabel }) => {
    const own = fixedLabel === undefined ? inVault.get(path) : paths.includes(path) ? fixedLabel : undefined
    return own === undefined ? [] : [{ path, label: own }]
  })
  const input = { ...walk, label: label!, folderLabels }
  const add = (): void => {
    void runTask(`Adding ${named(grants)}`, (api) => api.files.add(input)).then((result) =>
      reportAdded(result, { warnings: replacing !== undefined }),
    )
  }
  async function addOrAsk(): Promise<boolean> {
    const replaced =
      place.data!.existing.length > 0
        ? await runTask('Comparing with the vault', (api) => api.files.wouldReplace(input))
        : []
    if (replaced.length > 0) setReplacing(replaced)
    else add()
    return replaced.length === 0
  }

  return (
    <FormDialog
      title={`Add ${named(grants)}`}
      size={folders.length > 0 ? 'medium' : 'small'}
      submitLabel="Encrypt and add"
      canSubmit={label !== null && !outline.loading && !outline.error && !place.loading && !place.error}
      onSubmit={addOrAsk}
      onClose={onClose}
    >
      <p className="muted">
        {grants.length > 1 && `${formatList(grants.map(({ name }) => name))}. `}
        The vault gets an encrypted copy. The originals stay where they are.
      </p>
      <LabelChoice value={label} onChange={setPicked} isFixed={fixed !== undefined} />
      {outline.loading && (
        <p className="hint" role="status">
          Looking through the folders…
        </p>
      )}
      {folders.length > 0 && (
        <FolderLabels
          folders={folders}
          top={top}
          label={label}
          chosen={inVault}
          onChange={(next) =>
            setChosen(new Map([...next].map(([path, name]) => [rebased(path, to, ''), name])))
          }
        />
      )}
      <ErrorMessage error={outline.error ?? place.error} />
      {place.data && place.data.existing.length > 0 && (
        <Banner title={`Already in the vault: ${formatList(place.data.existing, 3)}.`}>
          What is there keeps its label. Use “Change label…” to give it another.
        </Banner>
      )}
      <Disclosure title="More options">
        <TextField
          label="Into the folder"
          placeholder="All files"
          description="A folder that does not exist is created."
          value={typed}
          onChange={setTyped}
        />
        <TextField
          label="Leave out"
          rows={2}
          description="One name or pattern on each line, such as *.tmp"
          value={patterns}
          onChange={setPatterns}
        />
        <Checkbox isSelected={noClutter} onChange={setNoClutter}>
          Leave out system clutter, such as Thumbs.db and .DS_Store
        </Checkbox>
      </Disclosure>
      {replacing && (
        <FormDialog
          title={`Replace ${plural(replacing.length, 'file')}?`}
          submitLabel="Replace"
          danger
          onSubmit={() => {
            add()
            onClose()
          }}
          onClose={() => setReplacing(undefined)}
        >
          <p>
            The vault has other contents under {replacing.length === 1 ? 'this name' : 'these names'}, from
            somewhere else: {formatList(replacing)}.
          </p>
          <p className="muted">
            {keepDays
              ? `You can bring them back for ${plural(keepDays, 'day')}.`
              : 'This vault keeps no history, so they will be gone.'}{' '}
            To keep both, cancel and choose another folder under “More options”.
          </p>
        </FormDialog>
      )}
    </FormDialog>
  )
}
