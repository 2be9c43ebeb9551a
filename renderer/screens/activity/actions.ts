import {
  Eraser,
  FilePlus,
  FileX,
  FolderInput,
  FolderPlus,
  History,
  Inbox,
  KeyRound,
  type LucideIcon,
  Network,
  Package,
  Pencil,
  RefreshCw,
  RotateCcw,
  Sheet,
  ShieldAlert,
  Sprout,
  Tag,
  Undo2,
  Usb,
  UserMinus,
  UserPen,
  UserPlus,
  Workflow,
  Wrench,
} from 'lucide-react'

export const TOPICS = [
  { id: 'all', label: 'Everything' },
  { id: 'files', label: 'Files' },
  { id: 'people', label: 'People' },
  { id: 'policy', label: 'Policy and keys' },
  { id: 'sharing', label: 'Sharing' },
  { id: 'vault', label: 'The vault' },
] as const
export type Topic = (typeof TOPICS)[number]['id']

interface Action {
  title: string
  icon: LucideIcon
  topic: Topic
}

const ACTIONS = new Map<string, Action>([
  ['create', { title: 'Vault created', icon: Sprout, topic: 'vault' }],
  ['repair', { title: 'Vault repaired', icon: Wrench, topic: 'vault' }],
  ['restore', { title: 'Copy restored', icon: RotateCcw, topic: 'vault' }],
  ['add', { title: 'Files added', icon: FilePlus, topic: 'files' }],
  ['remove', { title: 'Files deleted', icon: FileX, topic: 'files' }],
  ['move', { title: 'Files moved', icon: FolderInput, topic: 'files' }],
  ['relabel', { title: 'Files relabelled', icon: Tag, topic: 'files' }],
  ['update', { title: 'Files updated', icon: RefreshCw, topic: 'files' }],
  ['edit', { title: 'File edited', icon: Pencil, topic: 'files' }],
  ['new-folder', { title: 'Folder made', icon: FolderPlus, topic: 'files' }],
  ['undo', { title: 'Change undone', icon: Undo2, topic: 'files' }],
  ['restore-version', { title: 'Files restored', icon: History, topic: 'files' }],
  ['erase', { title: 'History erased', icon: Eraser, topic: 'files' }],
  ['keep', { title: 'History setting', icon: History, topic: 'vault' }],
  ['add-user', { title: 'Person added', icon: UserPlus, topic: 'people' }],
  ['set-user', { title: 'Labels changed', icon: UserPen, topic: 'people' }],
  ['remove-user', { title: 'Person removed', icon: UserMinus, topic: 'people' }],
  ['reset-user', { title: 'Bundle lost', icon: ShieldAlert, topic: 'people' }],
  ['import-users', { title: 'People imported', icon: Sheet, topic: 'people' }],
  ['apply', { title: 'Policy changed', icon: Network, topic: 'policy' }],
  ['replan', { title: 'Keys re-planned', icon: Workflow, topic: 'policy' }],
  ['rename-label', { title: 'Label renamed', icon: Pencil, topic: 'policy' }],
  ['rotate-label', { title: 'Key replaced', icon: KeyRound, topic: 'policy' }],
  ['reencrypt', { title: 'Files re-encrypted', icon: RefreshCw, topic: 'policy' }],
  ['export', { title: 'Bundles exported', icon: Package, topic: 'sharing' }],
  ['post', { title: 'Renewals posted', icon: Package, topic: 'sharing' }],
  ['reply', { title: 'Reply accepted', icon: Inbox, topic: 'files' }],
  ['share', { title: 'Shared', icon: Usb, topic: 'sharing' }],
])

/** A later release may log actions that this one does not know. */
export function actionOf(action: string): Action {
  return ACTIONS.get(action) ?? { title: action, icon: History, topic: 'vault' }
}
