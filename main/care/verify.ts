/** Checking every object of a vault against its signed root, with a keyring or without. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { Notice, Problem, VerifyResult } from '../../shared/vault.ts'
import type { Entry } from '../format/entry.ts'
import type { Inventory } from '../format/inventory.ts'
import { type RootScan, signerOf } from '../format/root-scan.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { historyPages } from '../read/history.ts'
import { lineageOf, rankRoots, standingOf } from '../read/lineage.ts'
import { noticesOf } from '../read/notices.ts'
import type { Work } from '../work/work.ts'
import { affectedFiles, type Faults, findFaults, twinsOf } from './faults.ts'
import { type Evidence, objectFindings, rootFindings, strayFindings, unfinishedFindings } from './findings.ts'

const MAX_TRIES = 5
const SEVERITIES: Problem['severity'][] = ['error', 'warning', 'info']

function resultOf(evidence: Evidence, faults: Problem[], standing: Problem[]): VerifyResult {
  const { vaultId, generation, objects } = evidence.root
  const damage = [...faults, ...rootFindings(evidence)]
  const problems = [...damage, ...standing, ...strayFindings(evidence), ...unfinishedFindings(evidence)]
  return {
    ok: damage.length === 0,
    vaultId,
    generation,
    objects: objects.size,
    bytes: sum(objects.values(), (size) => size),
    problems: SEVERITIES.flatMap((severity) => problems.filter((problem) => problem.severity === severity)),
  }
}

/** Objects that vanish because the owner commits meanwhile are no damage, so the check starts over. */
async function untilSettled<T extends { scan: RootScan; faults: Faults }>(
  work: Work,
  vault: string,
  check: () => Promise<T>,
): Promise<T> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const outcome = await check()
    if (outcome.faults.size === 0 || (await work.run('listRoots', { vault })) === outcome.scan.listing)
      return outcome
  }
  throw new KeygroveError(
    'changed',
    'The vault kept changing while it was checked; try again when the owner has finished.',
  )
}

export async function verifyWithoutKeys(
  work: Work,
  vault: string,
  expectedId?: string,
): Promise<VerifyResult> {
  const { scan, ranked, faults } = await untilSettled(work, vault, async () => {
    const scan = await work.run('scanRoots', { vault })
    const signer = signerOf(vault, scan)
    const ranked = rankRoots(scan.roots, expectedId ?? signer)
    if (!ranked[0]) {
      throw new KeygroveError(
        'damaged',
        `${vault} is signed as the vault ${signer}, not the one expected; it is another vault, or forged.`,
      )
    }
    return { scan, ranked, faults: await findFaults(work, vault, ranked[0].objects, true) }
  })
  const root = ranked[0]!
  const inventory = await work.run('takeInventory', { vault }).catch((error: unknown): Inventory => {
    // The objects in a folder that cannot be listed are among the faults already.
    if (![...faults.values()].some(({ isWithheld }) => isWithheld)) throw error
    return { objects: new Map(), copies: [], unfinished: [] }
  })
  const standing: Problem[] = []
  if (standingOf(root, ranked).forked) {
    standing.push({
      severity: 'warning',
      kind: 'forked',
      message: 'This folder holds two branches of the vault; its owner can restore it.',
      files: [],
    })
  }
  if (root.partial) {
    standing.push({
      severity: 'info',
      kind: 'partial',
      message: 'This is a partial copy, as shared with some users.',
      files: [],
    })
  }
  const evidence = { root, scan, inventory, journal: [], isPast: lineageOf(root) }
  return resultOf(evidence, objectFindings(faults, twinsOf({ root }), new Map()), standing)
}

export interface Examination extends Evidence {
  snapshot: Snapshot
  /** Those of the history too. */
  entries: Entry[]
  faults: Faults
}

/** Everything is read from disk anew. */
export function examine(copy: Copy, work: Work, onlyReports = false): Promise<Examination> {
  return untilSettled(work, copy.path, async () => {
    copy.forget()
    const snapshot = await copy.reload(work)
    const { root, scan, inventory, owner } = snapshot
    const entries = [
      ...(await snapshot.catalogs.pages(work)).map((page) => page.entries),
      ...(await historyPages(copy, work, snapshot)).map((page) => page.items),
    ].flat()
    const faults = await findFaults(work, copy.path, root.objects, onlyReports)
    const journal = copy.home.keyring.get('journal', copy.vaultId) ?? []
    const isPast = lineageOf(root, owner?.state.log)
    return {
      snapshot,
      root,
      scan,
      inventory,
      entries,
      faults,
      journal,
      isPast,
      setAside: owner?.state.setAside,
    }
  })
}

function standingFinding({ kind, message }: Notice): Problem[] {
  if (kind !== 'older' && kind !== 'forked' && kind !== 'exposed' && kind !== 'partial') return []
  return [{ severity: kind === 'partial' ? 'info' : 'warning', kind, message, files: [] }]
}

export function reportOn(copy: Copy, examination: Examination): VerifyResult {
  const { snapshot, entries, faults } = examination
  const damage = objectFindings(faults, twinsOf(snapshot), affectedFiles(entries, faults))
  const notices = noticesOf(copy, snapshot)
  const fault = (kind: Problem['kind'], message: string): unknown =>
    damage.push({ severity: 'error', kind, message, files: [] })
  // A catalog can be just what the owner signed, and still not be valid.
  for (const [id, { message }] of snapshot.catalogs.lost)
    if (!faults.has(id)) fault('damaged-object', message)
  if (snapshot.overtaken) fault('missing-object', notices.find(({ kind }) => kind === 'incomplete')!.message)
  return resultOf(examination, damage, notices.flatMap(standingFinding))
}
