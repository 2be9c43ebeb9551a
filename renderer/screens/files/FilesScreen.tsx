import './files.css'
import {
  ArrowUp,
  ChevronDown,
  Download,
  FilePlus,
  Folder,
  FolderPlus,
  Plus,
  RefreshCw,
  Reply,
  Upload,
} from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import type { BrowseRow } from '../../../shared/files.ts'
import { folderOf } from '../../../shared/paths.ts'
import type { VaultStatus } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { useDrop } from '../../lib/drop.ts'
import { formatBytes, plural } from '../../lib/format.ts'
import { useQuery } from '../../lib/query.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { LabelChips } from '../../ui/Chip.tsx'
import { SearchField } from '../../ui/Field.tsx'
import { Screen } from '../../ui/Layout.tsx'
import { Menu, MenuItem } from '../../ui/Menu.tsx'
import { UndoLast } from '../history/UndoLast.tsx'
import { type InPage, useActions } from './actions.ts'
import { Breadcrumbs } from './Breadcrumbs.tsx'
import { RequestDialog } from './dialogs/RequestDialog.tsx'
import { folderAt, useDragging } from './dragging.ts'
import { FileTable } from './FileTable.tsx'
import { useListing } from './listing.ts'
import { NewsBar } from './NewsBar.tsx'
import { trailOf } from './paths.ts'
import { PreviewDialog } from './preview/PreviewDialog.tsx'
import { useShown } from './preview/shown.ts'
import { SearchBar } from './search/SearchBar.tsx'
import { SelectionMenu } from './SelectionMenu.tsx'
import { ViewAsBanner, ViewAsPicker } from './ViewAs.tsx'

const NOT_OWNER = 'Only the owner of this vault can change its files.'
const NOT_WRITABLE = 'This copy of the vault cannot be changed. The notice above says why.'

function Overview({ status }: { status: VaultStatus | undefined }): ReactNode {
  if (!status) return '\u00a0'
  const { labels, role } = status
  const total = (key: 'files' | 'bytes'): number => labels.reduce((sum, label) => sum + label[key], 0)
  if (role === 'owner') return `${plural(total('files'), 'file')} · ${formatBytes(total('bytes'))}`
  if (labels.length === 0) return 'Your bundle opens no label in this copy.'
  return (
    <>
      You can read <LabelChips names={labels.map(({ name }) => name)} most={4} />
    </>
  )
}

export function FilesScreen({ page }: { page?: InPage }): ReactNode {
  const { role, keptAt } = useVault()
  const owner = role === 'owner'
  const { data: status } = useQuery(() => api.vaults.status())
  const listing = useListing()
  const { view, selected } = listing
  const label = useQuery(
    async () => (await api.files.browse({ ...view, offset: 0, limit: 0, glance: true })).folderLabel,
    view,
  ).data
  const actions = useActions(
    listing,
    owner ? (status?.writable === false ? NOT_WRITABLE : null) : NOT_OWNER,
    page,
  )
  const [previewed, setPreviewed] = useShown(listing)
  // The sources and what is new take a look at every file, so they wait for the first listing.
  const [hasListed, setListed] = useState(false)
  if (!hasListed && !listing.rows.loading) setListed(true)
  const { data: sources = [] } = useQuery(
    async () => (owner && hasListed ? api.files.sources() : []),
    hasListed,
  )
  const search = useRef<HTMLInputElement>(null)

  const open = (row: BrowseRow): void =>
    row.kind === 'folder'
      ? listing.openFolder(row.path)
      : setPreviewed({ row, index: listing.rows.findIndex(({ path }) => path === row.path) })
  const extract = (): void => actions.ask({ kind: 'extract', rows: selected })
  const update = (): void => actions.ask({ kind: 'update' })
  const newFolder = (): void => actions.ask({ kind: 'new-folder' })
  useCommand('update', update)
  useCommand('new-folder', newFolder)
  useCommand('add-files', () => actions.chooseAndAdd('file'))
  useCommand('add-folder', () => actions.chooseAndAdd('folder'))
  useCommand('extract', extract)
  useCommand('reply', actions.chooseReply)
  useCommand('find', () => search.current?.select())
  const dragging = useDragging(listing, actions)
  const dropping = useDrop((grants, target) =>
    actions.ask(owner ? { kind: 'add', grants, folder: folderAt(target) } : { kind: 'reply', grants }),
  )

  const isBackup =
    keptAt !== undefined && !!status?.notices.some(({ kind }) => kind === 'backup' || kind === 'elsewhere')
  const menu = (
    <SelectionMenu listing={listing} actions={actions} sources={sources} isBackup={isBackup} onOpen={open} />
  )
  const nothingHere = listing.rows.count === 0 && !listing.searching
  const buttons = (
    <>
      {owner && <ViewAsPicker listing={listing} />}
      <Button icon={Download} isDisabled={view.asUser !== undefined || nothingHere} onPress={extract}>
        {actions.extractLabel}
        {page && selected.length === 0 && ' all'}
      </Button>
      {!owner && (
        <Button icon={Reply} onPress={actions.chooseReply}>
          Send files back…
        </Button>
      )}
      {owner && (
        <Button
          icon={RefreshCw}
          isDisabled={sources.length === 0 || actions.readOnly !== null}
          onPress={update}
        >
          Update…
        </Button>
      )}
      {owner && (
        <Menu
          trigger={
            <Button variant="primary" icon={Plus} isDisabled={actions.readOnly !== null}>
              Add
            </Button>
          }
        >
          <MenuItem icon={FilePlus} onAction={() => actions.chooseAndAdd('file')}>
            Add files…
          </MenuItem>
          <MenuItem icon={FolderPlus} onAction={() => actions.chooseAndAdd('folder')}>
            Add folder…
          </MenuItem>
          <MenuItem icon={Folder} onAction={newFolder}>
            New folder…
          </MenuItem>
        </Menu>
      )}
    </>
  )

  return (
    <Screen title="Files" description={<Overview status={status} />} actions={buttons}>
      <ViewAsBanner listing={listing} />
      <div className="files fill">
        <div className="row">
          <IconButton
            label="Up one folder"
            icon={ArrowUp}
            isDisabled={view.folder === ''}
            onPress={() => listing.openFolder(folderOf(view.folder))}
          />
          <Breadcrumbs folder={view.folder} label={label} dragging={dragging} onOpen={listing.openFolder} />
          <Menu
            trigger={
              <Button variant="quiet" isDisabled={selected.length === 0}>
                Actions <ChevronDown aria-hidden />
              </Button>
            }
          >
            {menu}
          </Menu>
          <SearchField
            label="Search"
            inputRef={search}
            maxLength={1000}
            value={view.search}
            onChange={(text) => listing.change({ search: text })}
            onSubmit={() => listing.searchInside(true)}
          />
        </div>
        {listing.searching ? (
          <SearchBar listing={listing} />
        ) : (
          !owner && hasListed && <NewsBar listing={listing} />
        )}
        <FileTable listing={listing} actions={actions} dragging={dragging} menu={menu} onOpen={open} />
        {dropping && !owner && (
          <div className="drop-zone">
            <p className="row">
              <Reply aria-hidden /> Drop to send back to the owner
            </p>
          </div>
        )}
        {dropping && !actions.readOnly && (
          <div className="drop-zone">
            <p className="row">
              <Upload aria-hidden /> Drop to add to{' '}
              {trailOf(dragging.over ?? view.folder).at(-1)?.name ?? 'the vault'}. You confirm the label next.
            </p>
          </div>
        )}
      </div>
      {previewed && (
        <PreviewDialog {...previewed} listing={listing} actions={actions} onShow={setPreviewed} />
      )}
      <RequestDialog listing={listing} actions={actions} sources={sources} />
      {!actions.readOnly && <UndoLast onUndo={() => listing.select([])} />}
    </Screen>
  )
}
