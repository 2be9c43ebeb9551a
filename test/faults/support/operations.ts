/** Every operation that writes, each in a small world where it has real work to do. */
import { appendFileSync, cpSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { syncFolder } from '../../../main/io/files.ts'
import { fixturesOf } from '../../format/frozen.ts'
import { PASSPHRASE } from '../../support/cli.ts'
import { syncClient } from '../../support/sync.ts'
import { flip, objectsOf } from './damage.ts'
import { NEW_PASSPHRASE, type State, type Visit, type World } from './world.ts'

type Step = (visit: Visit, world: World) => Promise<unknown>

export interface Operation {
  /** Each step is a visit of its own. */
  prepare: Step[]
  run: Step
  /** The next run once the change stands, where that is not the same one again. */
  next?: Step
  /** It is one change to the vault, so an error after its commit must say that it was saved. */
  single?: boolean
  uncancellable?: boolean
  /** The vault is damaged to begin with. */
  damaged?: boolean
  /** For an operation of several steps that each stand alone: whether a state between them is sound. */
  isHalfway?: (state: State, old: State, done: State) => boolean
  /** It writes only through SQLite, so keyring.trials.ts has it and writes.trials.ts does not. */
  keyringOnly?: boolean
}

export const POLICY = {
  labels: [
    { name: 'Board', reads: ['Staff'] },
    { name: 'Staff', reads: [] },
  ],
  users: [
    { name: 'chair', labels: ['Board'] },
    { name: 'intern', labels: ['Staff'] },
  ],
}

const makeKeyring: Step = ({ engine }) => engine.createKeyring(PASSPHRASE)
const create: Step = ({ session }, { path }) => session.createVault(path, { policy: POLICY })
const add =
  (name: string, label: string, files: Record<string, string>): Step =>
  ({ vault, task }, world) =>
    vault.add([world.source(name, files)], { label }, task)
const write =
  (name: string, files: Record<string, string>): Step =>
  async (_, world) =>
    world.source(name, files)
const FILLED = [
  makeKeyring,
  create,
  add('board', 'Board', { minutes: 'the minutes' }),
  add('staff', 'Staff', { rota: 'the rota', menu: 'the menu' }),
]

/** A write with nothing to do but what an earlier one left undone. */
const finish: Step = ({ vault, task }) => vault.reencrypt(task)
const exportAside: Step = ({ vault }, world) => vault.exportBundle('intern', world.beside('intern.kgbundle'))
const revoke =
  (defer: boolean): Step =>
  ({ vault, task }) =>
    vault.changePolicy({ kind: 'remove-user', name: 'intern' }, { defer }, task)
const remove: Step = ({ vault, task }) => vault.remove(['staff/menu'], {}, task)
const share: Step = ({ vault, task }, { stick }) => vault.share(['intern'], stick, {}, task)
const backup: Step = ({ vault, task }, { copy }) => vault.backup(copy, {}, task)

const backupAside: Step = ({ vault }, world) => vault.backup(world.beside('backup'))
const replaceVault =
  (name: string): Step =>
  async (_, world) => {
    rmSync(world.path, { recursive: true })
    renameSync(world.beside(name), world.path)
  }
const replaceByBackup = replaceVault('backup')
const fallBehind = (...steps: Step[]): Step[] => [
  async (_, world) => cpSync(world.path, world.beside('then'), { recursive: true }),
  ...steps,
  replaceVault('then'),
]

const replyAside: Step = async ({ engine, vault }, world) => {
  const { file, passphrase } = await vault.exportBundle('intern', world.beside('intern.kgbundle'))
  const guest = engine.admitGuest()
  await guest.importBundle(file, passphrase)
  await (
    await guest.open(world.path)
  ).reply([world.source('desk', { form: 'signed' })], world.beside('form.kgreply'))
}

const THAW: Step = async (_, world) => {
  cpSync(join(fixturesOf(1), 'vault-aes'), world.path, { recursive: true })
  cpSync(join(fixturesOf(1), 'owner'), world.profile, { recursive: true })
}

const openAndEdit: Step = ({ vault }, world) =>
  vault.noteOpened('staff/rota', {
    folder: world.source('opened', { rota: 'the edited rota' }),
    name: 'rota',
  })
const keepEdit: Step = ({ session }, world) => session.keeper.keep(world.beside('opened'), 'rota')
const storeEdits: Step = async ({ session, vault, task }) => {
  for (const { id } of session.keeper.list()) await vault.storeKept(id, undefined, task)
}

const damage: Step = async (_, { path }) => {
  const { pack, catalog, owner } = objectsOf(path)
  flip(pack.toSorted((a, b) => a.size - b.size).at(-1)!.file, 100)
  rmSync(catalog[0]!.file)
  appendFileSync(owner[0]!.file, 'extra')
  rmSync(join(path, 'roots', readdirSync(join(path, 'roots'))[0]!))
  mkdirSync(join(path, 'objects', '00'), { recursive: true })
  writeFileSync(join(path, 'objects', '00', '0'.repeat(64)), 'a stray')
}

let sync: () => void
/** Two copies changed separately, which a sync client then merged into one folder. */
const forked = (theirs: Step): Step[] => [
  async (_, world) => cpSync(world.top, world.beside('other'), { recursive: true }),
  async (_, world) => (sync = syncClient(world.beside('theirs-world/vault'), world.path, world.path)),
  theirs,
  async ({ engine }, world) => {
    await engine.close()
    renameSync(world.top, world.beside('theirs-world'))
    renameSync(world.beside('other'), world.top)
  },
  add('ours', 'Staff', { note: '' }),
  async () => sync(),
]

let words: string
const BECOME_READER: Step[] = [
  async ({ engine, vault }, world) => {
    words = (await vault.exportBundle('intern', world.beside('intern.kgbundle'))).passphrase
    await engine.close()
    rmSync(world.profile, { recursive: true })
  },
  makeKeyring,
]

export const OPERATIONS = {
  create: { prepare: [makeKeyring], run: create, next: finish, uncancellable: true },
  add: {
    prepare: [...FILLED, write('more', { plan: 'the plan' })],
    run: add('more', 'Staff', {}),
    single: true,
  },
  update: {
    prepare: [...FILLED, write('staff', { rota: 'the new rota' })],
    run: ({ vault, task }) => vault.update({}, task),
    single: true,
  },
  migration: {
    prepare: [THAW, write('more', { plan: 'the plan' })],
    run: add('more', 'Staff', {}),
    single: true,
  },
  'new folder': {
    prepare: FILLED,
    run: ({ vault, task }) => vault.makeFolder('staff/new', 'Board', task),
    next: finish,
    single: true,
  },
  undo: {
    prepare: [...FILLED, remove],
    run: ({ vault, task }) => vault.undo(undefined, task),
    next: finish,
    single: true,
  },
  'restore a version': {
    prepare: [...FILLED, remove],
    run: async ({ vault, task }) => vault.restoreVersions([(await vault.versions())[0]!.id], undefined, task),
    next: finish,
    single: true,
  },
  erase: {
    prepare: [...FILLED, remove],
    run: ({ vault, task }) => vault.eraseVersions({}, task),
    next: finish,
    single: true,
  },
  'keep no history': {
    prepare: [...FILLED, remove],
    run: ({ vault, task }) => vault.keepHistory(0, task),
    next: finish,
    single: true,
  },
  'remove for good': {
    prepare: FILLED,
    run: ({ vault, task }) => vault.remove(['staff/menu'], { forever: true }, task),
    next: finish,
    single: true,
  },
  'keep an edit': { prepare: [...FILLED, openAndEdit], run: keepEdit, uncancellable: true },
  'store an edit': {
    prepare: [...FILLED, openAndEdit, keepEdit],
    run: storeEdits,
    next: async (visit, world) => (await storeEdits(visit, world), finish(visit, world)),
  },
  remove: { prepare: FILLED, run: remove, next: finish, single: true },
  move: {
    prepare: FILLED,
    run: ({ vault, task }) => vault.move(['staff/menu'], 'menu', {}, task),
    next: finish,
    single: true,
  },
  relabel: {
    prepare: FILLED,
    run: ({ vault, task }) => vault.relabel(['staff/rota'], 'Board', {}, task),
    single: true,
  },
  revoke: { prepare: [...FILLED, exportAside], run: revoke(false), next: finish, single: true },
  're-encrypt': { prepare: [...FILLED, exportAside, revoke(true)], run: finish },
  export: {
    prepare: FILLED,
    run: ({ vault, task }, { bundle }) => vault.exportBundle('intern', bundle, task),
  },
  share: { prepare: FILLED, run: share },
  'share again': { prepare: [...FILLED, share, remove], run: share },
  backup: { prepare: FILLED.slice(0, 3), run: backup },
  'backup again': { prepare: [...FILLED, backup, remove], run: backup },
  repair: {
    prepare: [...FILLED, add('scans', 'Staff', { scan: 'x'.repeat(3000) }), damage],
    run: ({ vault, task }) => vault.repair({ dropLost: true, removeStrays: true }, task),
    damaged: true,
  },
  restore: {
    prepare: [...FILLED.slice(0, 2), ...forked(add('theirs', 'Staff', { note: 'written elsewhere' }))],
    run: ({ vault, task }) => vault.restore({}, task),
    next: finish,
    single: true,
  },
  'join after a removal': {
    prepare: [...FILLED.slice(0, 3), exportAside, ...forked(revoke(false))],
    run: ({ vault, task }) => vault.restore({}, task),
    next: finish,
    single: true,
    damaged: true,
  },
  'clear a share': {
    prepare: [...FILLED, share],
    run: ({ vault, task }, { stick }) => vault.clearShare(stick, task),
    isHalfway: (state, old) => isDeepStrictEqual(state, { ...old, bundle: 'none' }),
    uncancellable: true,
  },
  mend: {
    prepare: [...FILLED, add('scans', 'Staff', { scan: 'x'.repeat(3000) }), backupAside, damage],
    run: ({ vault, task }, world) => vault.repair({ from: world.beside('backup'), removeStrays: true }, task),
    damaged: true,
    isHalfway: ({ vault }, ...ends) =>
      Object.keys(vault).every((part) => ends.some((end) => isDeepStrictEqual(vault[part], end.vault[part]))),
  },
  take: {
    prepare: [...FILLED, backupAside, ({ vault }) => vault.remove(['staff/menu'], { forever: true })],
    run: ({ vault, task }, world) => vault.take(world.beside('backup'), ['staff/menu'], undefined, task),
    next: finish,
    single: true,
  },
  'catch up': {
    prepare: [...FILLED, ...fallBehind(remove, backupAside)],
    run: ({ vault, task }, world) => vault.catchUp(world.beside('backup'), task),
  },
  'use a backup': {
    prepare: [...FILLED, backupAside, replaceByBackup],
    run: ({ vault }) => vault.confirmNewest(),
    uncancellable: true,
  },
  rekey: {
    prepare: [...FILLED, remove],
    run: ({ vault, task }, { copy }) => vault.rekey(copy, {}, task),
    next: async (visit, world) => finish({ ...visit, vault: await visit.session.open(world.copy) }, world),
  },
  'post renewals': {
    prepare: [
      ...FILLED,
      exportAside,
      ({ vault }) => vault.changePolicy({ kind: 'rotate-label', name: 'Staff' }),
    ],
    run: ({ vault, task }) => vault.postRenewals(task),
    next: finish,
    single: true,
  },
  'accept a reply': {
    prepare: [...FILLED, replyAside],
    run: ({ vault, task }, world) =>
      vault.acceptReply(world.beside('form.kgreply'), { label: 'Board' }, task),
    next: finish,
    single: true,
  },
  'write a reply': {
    prepare: [
      ...FILLED,
      ...BECOME_READER,
      ({ session }, world) => session.importBundle(world.beside('intern.kgbundle'), words),
    ],
    run: ({ vault, task }, world) =>
      vault.reply([world.source('desk', { form: 'signed' })], world.parcel, task),
    next: async (_, { stick }) => syncFolder(stick),
  },
  'share as a zip': {
    prepare: FILLED,
    run: ({ vault, task }, { parcel }) => vault.shareZip(['intern'], parcel, {}, task),
  },
  'new keyring': {
    prepare: [],
    run: makeKeyring,
    next: ({ session }) => session.changePassphrase(PASSPHRASE),
    keyringOnly: true,
  },
  'bundle import': {
    prepare: [...FILLED, ...BECOME_READER],
    run: ({ session }, world) => session.importBundle(world.beside('intern.kgbundle'), words),
    keyringOnly: true,
  },
  'passphrase change': {
    prepare: FILLED,
    run: ({ session }) => session.changePassphrase(NEW_PASSPHRASE),
    keyringOnly: true,
    single: true,
  },
} satisfies Record<string, Operation>

export type OperationName = keyof typeof OPERATIONS

export function operationNames({ keyringOnly }: { keyringOnly: boolean }) {
  return Object.entries<Operation>(OPERATIONS)
    .filter(([, operation]) => (operation.keyringOnly ?? false) === keyringOnly)
    .map(([name]) => name as OperationName)
}
