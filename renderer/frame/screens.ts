import { FolderClosed, History, type LucideIcon, Network, ShieldCheck, Trash2, Users } from 'lucide-react'
import type { ComponentType } from 'react'
import type { OpenVault, ScreenName } from '../../shared/ipc/app.ts'
import { ActivityScreen } from '../screens/activity/ActivityScreen.tsx'
import { CareScreen } from '../screens/care/CareScreen.tsx'
import { FilesScreen } from '../screens/files/FilesScreen.tsx'
import { DeletedScreen } from '../screens/history/DeletedScreen.tsx'
import { PeopleScreen } from '../screens/people/PeopleScreen.tsx'
import { PolicyScreen } from '../screens/policy/PolicyScreen.tsx'

interface Entry {
  name: ScreenName
  title: string
  icon: LucideIcon
  View: ComponentType
}

const files: Entry = { name: 'files', title: 'Files', icon: FolderClosed, View: FilesScreen }
const care: Entry = { name: 'care', title: 'Care', icon: ShieldCheck, View: CareScreen }

export const SCREENS: Record<OpenVault['role'], Entry[]> = {
  owner: [
    files,
    { name: 'policy', title: 'Policy', icon: Network, View: PolicyScreen },
    { name: 'people', title: 'People', icon: Users, View: PeopleScreen },
    { name: 'activity', title: 'Activity', icon: History, View: ActivityScreen },
    care,
    { name: 'deleted', title: 'Recently deleted', icon: Trash2, View: DeletedScreen },
  ],
  reader: [files, { ...care, title: 'Check' }],
}
