/** The app itself: locking, settings, dialogs, tasks, clipboard and printing. */
import { z } from 'zod'
import { sortSchema } from './files.ts'
import { type Grant, name, nothing, reads, secret, token, vaultPath } from './method.ts'

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  /** 0 means never. */
  idleMinutes: z.int().min(0).max(1440),
  warnBeforeOpenWith: z.boolean(),
})
export type Settings = z.infer<typeof settingsSchema>

export type LockReason = 'hand' | 'idle' | 'sleep' | 'screen'

const SCREEN_NAMES = ['files', 'deleted', 'policy', 'people', 'activity', 'care'] as const

/** Where the user is in a vault. What they searched for is no part of it. */
export const placeSchema = z
  .object({
    screen: z.enum(SCREEN_NAMES),
    view: z.object({
      folder: vaultPath,
      sort: sortSchema,
      descending: z.boolean(),
      asUser: name.optional(),
      recent: z.boolean().optional(),
    }),
    /** In the preview. */
    file: vaultPath.nullable(),
  })
  .partial()
export type Place = z.infer<typeof placeSchema>

export interface OpenVault {
  vaultId: string
  name: string
  role: 'owner' | 'reader'
  /** For a reader, the user named in the bundle. */
  user?: string
  path: string
  /** Where the vault itself was kept when this other copy of it was opened. */
  keptAt?: string
  /** The sample office, whose recovery phrase nobody has seen. */
  sample: boolean
  /** Where the user was, if unlocking has opened the vault again. */
  place?: Place
}

export interface AppState {
  /** `new`: this profile has no keyring yet. */
  phase: 'new' | 'locked' | 'unlocked'
  lockReason: LockReason | null
  /** The keys are in memory only, and locking forgets them. */
  isGuest: boolean
  vault: OpenVault | null
  /** Bundles that were double-clicked or dropped, oldest first. Each stays until it is dismissed. */
  pendingBundles: Grant[]
  /** Replies, likewise. */
  pendingReplies: Grant[]
  /** Folders in which a decrypted file could not be wiped. */
  leftBehind: string[]
  settings: Settings
  version: string
  platform: string
}

export type ScreenName = (typeof SCREEN_NAMES)[number]

/** What the native menu, a banner or a screen asks of the page. */
export type Command =
  | `go-${ScreenName}`
  | 'new-vault'
  | 'open-vault'
  | 'open-bundle'
  | 'recover'
  | 'add-files'
  | 'add-folder'
  | 'new-folder'
  | 'update'
  | 'undo-change'
  | 'extract'
  | 'find'
  | 'verify'
  | 'backup'
  | 'restore'
  | 'confirm-newest'
  | 'catch-up'
  | 'rekey'
  | 'reply'
  | 'open-reply'
  | 'remember'
  | 'settings'
  | 'help'

const dialog = z.object({
  title: name,
  button: name.optional(),
  filters: z.array(z.object({ name, extensions: z.array(z.string().regex(/^(\w+|\*)$/)) })).optional(),
})

export const app = {
  state: reads(nothing).returns<AppState>(),
  /** The user's and the vaults' names, for judging a passphrase. */
  ownNames: reads(nothing).returns<string[]>(),
  setPassphrase: reads(z.object({ passphrase: secret })).returns(),
  unlock: reads(z.object({ passphrase: secret })).returns(),
  /** With no keyring: unlocks as a guest, if the words open the bundle. */
  visit: reads(z.object({ file: token, words: secret })).returns(),
  /** Gives the guest a keyring. */
  remember: reads(z.object({ passphrase: secret })).returns(),
  changePassphrase: reads(z.object({ current: secret, passphrase: secret })).returns(),
  /** While locked: sets the keyring aside, so that a new passphrase can be chosen. */
  startAgain: reads(nothing).returns(),
  lock: reads(nothing).returns(),
  notePlace: reads(placeSchema).returns(),
  closeVault: reads(nothing).returns(),
  updateSettings: reads(settingsSchema.partial()).returns(),
  cancel: reads(z.object({ taskId: token })).returns(),
  /** Empty if the user cancels. */
  choose: reads(
    dialog.extend({ kind: z.enum(['file', 'folder']), multiple: z.boolean().optional() }),
  ).returns<Grant[]>(),
  chooseSave: reads(dialog.extend({ defaultName: name })).returns<Grant | null>(),
  reveal: reads(z.object({ token })).returns(),
  /** Treats a chosen bundle or reply as one that was double-clicked. */
  receive: reads(z.object({ token })).returns(),
  dismiss: reads(z.object({ token })).returns(),
  /** A secret is taken off the clipboard again when the app locks. */
  copy: reads(z.object({ text: z.string().max(10_000_000), secret: z.boolean().optional() })).returns(),
  /** Prints the page as its print styles show it. False if the user cancels. */
  print: reads(nothing).returns<boolean>(),
}
