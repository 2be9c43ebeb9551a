/** What a check of a vault folder found, each finding with its severity and the next step. */
import type { Problem } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { Inventory } from '../format/inventory.ts'
import { objectFile, rootFiles } from '../format/layout.ts'
import type { RootScan } from '../format/root-scan.ts'
import type { Root, RootRef } from '../format/root.ts'
import type { Faults } from './faults.ts'

export interface Evidence {
  root: Root
  scan: RootScan
  inventory: Inventory
  /** Objects that this profile was writing when it was interrupted. */
  journal: readonly string[]
  isPast: (ref: RootRef) => boolean
  setAside?: readonly string[]
}

function finding(
  severity: Problem['severity'],
  kind: Problem['kind'],
  message: string,
  object?: string,
): Problem {
  return { severity, kind, message, ...(object && { object }), files: [] }
}

export function objectFindings(
  faults: Faults,
  twins: Map<string, string>,
  affected: Map<string, string[]>,
): Problem[] {
  const isLost = (id: string | undefined): boolean => (faults.get(id ?? '')?.lost.length ?? 0) > 0
  return [...faults.keys()].sort().map((id) => {
    const { code, message, isWithheld } = faults.get(id)!
    const files = affected.get(id)
    const [severity, cost]: [Problem['severity'], string] = isWithheld
      ? ['error', 'it may be whole, so settle that and check again']
      : !isLost(id) || files?.length === 0
        ? ['warning', 'no file is lost, and a repair mends it']
        : files
          ? [
              'error',
              `${counted(files.length, 'file')} cannot be read; repair from a backup, or drop what is lost`,
            ]
          : !twins.has(id)
            ? ['error', "only the vault's owner can see which files that costs"]
            : isLost(twins.get(id))
              ? ['error', 'so is its twin, and part of the list of files is lost; repair from a backup']
              : ['warning', 'its twin is whole, so nothing is lost, and a repair rebuilds it']
    const state =
      code === 'incomplete' ? 'is missing' : code === 'io' ? `cannot be read (${message})` : 'is damaged'
    const kind = code === 'incomplete' ? 'missing-object' : 'damaged-object'
    const object = objectFile(id)
    return {
      ...finding(severity, kind, `The part ${object} ${state}: ${cost}.`, object),
      files: files ?? [],
    }
  })
}

/** Whether a damaged file's name shows it to be a root that this one has succeeded. */
function isLeftOver({ root, isPast }: Evidence, hash: string): boolean {
  return hash !== root.hash && isPast({ generation: Infinity, hash })
}

function isUnfinished(evidence: Evidence): boolean {
  const { root, scan, inventory, journal, isPast } = evidence
  return (
    inventory.unfinished.length > 0 ||
    scan.roots.some(
      (other) =>
        other.hash !== root.hash &&
        other.partial === root.partial &&
        isPast(other) &&
        !evidence.setAside?.includes(other.hash),
    ) ||
    scan.files.some(({ fault, hash }) => fault && isLeftOver(evidence, hash)) ||
    journal.some((id) => inventory.objects.has(id))
  )
}

/** The root's two files are renamed one after the other, so during a write one may be absent with no harm. */
export function rootFindings(evidence: Evidence): Problem[] {
  const { root, scan } = evidence
  const spare = 'the vault opens from another root file, and a repair rewrites this one'
  const unknown = 'it may hold a later change, so try another copy before you let a repair remove it'
  const present = new Set(scan.files.map(({ file }) => file))
  const absent = isUnfinished(evidence) ? [] : rootFiles(root).filter((file) => !present.has(file))
  return [
    ...absent.map((file) =>
      finding('warning', 'damaged-root', `The root ${file} is missing: ${spare}.`, file),
    ),
    ...scan.files
      .filter(({ exact, fault, hash }) => exact && fault && !isLeftOver(evidence, hash))
      .map(({ file, hash }) => {
        const cost = hash === root.hash ? spare : unknown
        return finding('warning', 'damaged-root', `The root ${file} is damaged or forged: ${cost}.`, file)
      }),
  ]
}

/** Files that are no part of the vault, which only a repair on request removes. */
export function strayFindings({ root, scan, inventory, journal }: Evidence): Problem[] {
  const isOurs = (other: Root): boolean => other.vaultId === root.vaultId && other.partial === root.partial
  const named = [new Set(journal), ...scan.roots.filter(isOurs).map((other) => other.objects)]
  const foreign = new Set(scan.roots.filter((other) => !isOurs(other)).map(({ hash }) => hash))
  const copies = [...inventory.copies, ...scan.files.filter(({ exact }) => !exact)]
  return [
    ...[...inventory.objects.keys()]
      .filter((id) => !named.some((ids) => ids.has(id)))
      .map(objectFile)
      .map((file) =>
        finding(
          'warning',
          'stray-object',
          `No root names ${file}, and it may be under old keys; a repair can remove it.`,
          file,
        ),
      ),
    ...scan.files
      .filter(({ hash, exact, fault }) => exact && !fault && foreign.has(hash))
      .map(({ file }) =>
        finding(
          'warning',
          'stray-object',
          `${file} is the root of a share or of another vault; a repair can remove it.`,
          file,
        ),
      ),
    ...copies.map(({ file }) =>
      finding(
        'info',
        'conflicted-copy',
        `${file} is a sync client's conflicted copy; a repair can remove it.`,
        file,
      ),
    ),
  ]
}

export function unfinishedFindings(evidence: Evidence): Problem[] {
  const message = 'A write is under way or was interrupted; the next one clears up after it.'
  return isUnfinished(evidence) ? [finding('info', 'unfinished-write', message)] : []
}
