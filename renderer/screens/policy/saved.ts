/** The policy as the vault has it, with what the diagram says about each label and person. */
import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import { useMemo } from 'react'
import type { Policy } from '../../../shared/policy.ts'
import type { LabelSummary } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { createSessionStore } from '../../lib/app-state.ts'
import { useQuery } from '../../lib/query.ts'
import type { Focus } from './model/focus.ts'
import { type Graph, graphOf } from './model/graph.ts'

export interface Saved {
  policy: Policy
  graph: Graph
  /** Tells whether a draft was begun on this policy. */
  digest: string
  /** By label id. */
  contents: ReadonlyMap<string, LabelSummary>
  /** For each person's id, the ids of the labels whose secrets their bundle holds. */
  secrets: ReadonlyMap<string, string[]>
}

/** Outside the screen, so that People can point at someone. */
export const selection = createSessionStore<Focus | null>(null)

export function useSaved(): { saved: Saved | undefined; error: unknown } {
  const { data, error } = useQuery(() =>
    Promise.all([api.policy.get(), api.vaults.status(), api.people.list()]),
  )
  // A reload that finds the same policy keeps the same graph, and so the layout and the view.
  const text = useMemo(() => data && JSON.stringify(data[0]), [data])
  const policy = useMemo(() => (text ? (JSON.parse(text) as Policy) : undefined), [text])
  const graph = useMemo(() => policy && graphOf(policy), [policy])
  const digest = useMemo(() => bytesToHex(sha256(utf8ToBytes(text ?? ''))), [text])
  const saved = useMemo(() => {
    if (!data || !policy || !graph) return undefined
    const [, status, users] = data
    const ids = new Map(policy.labels.map(({ id, name }) => [name, id!]))
    return {
      policy,
      graph,
      digest,
      contents: new Map(status.labels.map((label) => [ids.get(label.name)!, label])),
      secrets: new Map(users.map(({ id, anchors }) => [id, anchors.map((name) => ids.get(name)!)])),
    }
  }, [data, policy, graph, digest])
  return { saved, error }
}
