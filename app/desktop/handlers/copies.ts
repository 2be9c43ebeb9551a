import type { Vault } from '../../../main/engine/api.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import type { ListedCopy, UpdatedCopies } from '../../../shared/ipc/copies.ts'
import type { ShareOptions, ShareResult } from '../../../shared/vault.ts'
import { asReason } from '../../../shared/wording.ts'
import { copyIdAt, findCopy, findKnown, folderNamed, idAt, vaultMeantBy } from '../locate.ts'
import type { Context, Handlers } from './handler.ts'

async function listed({ desktop, state }: Context): Promise<ListedCopy[]> {
  return Promise.all(
    (await state.vault.copies()).map(async (copy) => {
      const found = await findCopy(desktop.engine, copy)
      return { ...copy, path: found ?? copy.path, isPluggedIn: found !== null }
    }),
  )
}

async function placeOf(id: string, context: Context): Promise<string> {
  const copy = (await listed(context)).find((each) => each.id === id && each.isPluggedIn)
  if (!copy) throw new KeygroveError('not-found', 'That copy was not found. Plug in its drive.')
  return copy.path
}

/** Sharing adds to the vault's log, so the backups come last. One copy's failure does not stop the others. */
async function updateAll(context: Context): Promise<UpdatedCopies> {
  const {
    state: { vault },
    task,
  } = context
  const result: UpdatedCopies = { updated: [], skipped: [], warnings: [], newWords: [] }
  const present = (await listed(context)).filter(({ isPluggedIn }) => isPluggedIn)
  for (const { kind, path, users } of present.toSorted((a, b) => b.kind.localeCompare(a.kind))) {
    try {
      if (kind === 'backup') result.warnings.push(...(await vault.backup(path, {}, task)).warnings)
      else if (users.length === 0) await vault.clearShare(path, task)
      else {
        const { bundles, warnings } = await vault.share(users, path, {}, task)
        result.newWords.push(...bundles.filter(({ hasNewWords }) => hasNewWords))
        result.warnings.push(...warnings.map((warning) => `${path}: ${warning}`))
      }
      result.updated.push(path)
    } catch (error) {
      if (!(error instanceof KeygroveError) || error.code === 'locked' || error.code === 'cancelled')
        throw error
      result.skipped.push({ path, reason: asReason(error.message) })
    }
  }
  return result
}

function share(
  { users, place, ...options }: ShareOptions & { users: string[]; place: string },
  { state, grants, task }: Context,
): Promise<ShareResult> {
  const { kind, location } = grants.get(place, 'folder', 'save')
  return state.vault[kind === 'save' ? 'shareZip' : 'share'](users, location, options, task)
}

async function vaultItself({ desktop, state: { session, vault } }: Context): Promise<string> {
  const path = await findKnown(desktop.engine, session, vault.vaultId)
  if (path && path !== vault.path) return path
  throw new KeygroveError('not-found', 'The vault itself was not found. Plug in its drive.')
}

async function inVault<Result>(
  { state }: Context,
  path: string,
  work: (vault: Vault) => Promise<Result>,
): Promise<Result> {
  const vault = await state.session.open(path)
  return work(vault).finally(() => vault.close())
}

export const copiesHandlers: Handlers<'copies'> = {
  list: (_, context) => listed(context),
  place: async ({ id }, context) => context.grants.issue(await placeOf(id, context), 'folder'),

  async tryBackup({ folder }, { desktop: { engine }, state: { vault }, grants, task }) {
    const chosen = grants.path(folder, 'folder')
    const isCopy = (await idAt(engine, chosen)) ?? (await copyIdAt(engine, chosen))
    // Under a name of its own, a backup is not mistaken for the vault on another drive.
    const target = isCopy ? chosen : folderNamed(chosen, `${(await vault.summary()).name} backup`)
    return { ...(await vault.backup(target, { dryRun: true }, task)), copy: grants.issue(target, 'folder') }
  },
  backup: ({ folder, clear }, { state, grants, task }) =>
    state.vault.backup(grants.path(folder, 'folder'), { clear }, task),

  tryShare: (request, context) => share({ ...request, dryRun: true }, context),
  share,
  pageDigest: (_, { desktop }) => desktop.engine.pageDigest(),
  savePage: async ({ folder }, { desktop, grants }) =>
    void (await desktop.engine.savePage(grants.path(folder, 'folder'))),

  updateAll: (_, context) => updateAll(context),
  clearShare: async ({ id }, context) =>
    void (await context.state.vault.clearShare(await placeOf(id, context), context.task)),
  forget: ({ id }, { state }) => state.vault.forgetCopy(id),

  catchUp: async ({ folder }, { desktop, state: { vault }, grants, task }) =>
    vault.catchUp(await vaultMeantBy(desktop.engine, grants.path(folder, 'folder'), vault.vaultId), task),

  async take({ paths, label }, context) {
    const { state, task } = context
    return (
      await inVault(context, await vaultItself(context), (vault) =>
        vault.take(state.vault.path, paths, label, task),
      )
    ).changes
  },

  async mendVault(_, context) {
    const { desktop, state, task } = context
    const [from, path] = [state.vault.path, await vaultItself(context)]
    // The vault may be too damaged to open before this.
    const first = await desktop.engine.mend(path, from, task)
    const { repaired, ok } = await inVault(context, path, (vault) => vault.repair({ from }, task))
    return { repaired: [...first, ...repaired], ok }
  },
}
