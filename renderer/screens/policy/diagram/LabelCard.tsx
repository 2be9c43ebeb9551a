import './label-card.css'
import { Handle, type NodeProps, Position, useConnection } from '@xyflow/react'
import { Ban, KeyRound, Lock, LockOpen, Plus, Sprout, Tag, UserRound } from 'lucide-react'
import { type CSSProperties, type ReactNode, useMemo } from 'react'
import { formatList, plural } from '../../../lib/format.ts'
import { useLabelStyle } from '../../../ui/label-looks.ts'
import { backlinksOf, below, type Label, readersOf } from '../model/graph.ts'
import { useScene } from './scene.ts'

/** The type in which a name fills its card, in up to three lines and with no word broken. */
function farSize(name: string): number {
  const longestWord = Math.max(...name.split(/\s/).map((word) => word.length))
  return Math.max(18, Math.min(name.length > 16 ? 25 : 30, 300 / longestWord, 140 / Math.sqrt(name.length)))
}

function Card({ label: { id, name } }: { label: Label }): ReactNode {
  const { graph, saved, focus, lighting, secrets, forest, editable } = useScene()
  const labelStyle = useLabelStyle()
  const drawnFrom = useConnection((connection) => connection.fromNode?.id)
  const closesCycle = useMemo(
    () => drawnFrom !== undefined && drawnFrom !== id && below(graph, [id]).has(drawnFrom),
    [graph, id, drawnFrom],
  )
  const readers = useMemo(() => readersOf(graph, id).length, [graph, id])
  const person = focus?.kind === 'person' ? graph.people.get(focus.id) : undefined
  const holders = backlinksOf(graph, id).holders.map((holder) => holder.name)
  const holds = person?.labels.includes(id)
  const shade = lighting.label(id)
  const Icon = closesCycle ? Ban : !person ? Tag : shade === 'lit' ? LockOpen : Lock
  const oldName = saved.graph.labels.get(id)?.name
  const state = person && `${shade === 'lit' ? 'Open' : 'Closed'} to ${person.name}`

  return (
    <div
      id={`${forest ? 'plan' : 'label'}-${id}`}
      className="label-card"
      role="button"
      aria-pressed={focus?.kind === 'label' && focus.id === id}
      data-shade={closesCycle ? 'refused' : drawnFrom ? 'plain' : shade}
      style={{ ...labelStyle(name), '--far-size': `${farSize(name)}px` } as CSSProperties}
    >
      <div className="label-card-main">
        <span className="label-card-icon">
          <Icon aria-hidden />
        </span>
        <div className="grow">
          <strong title={name}>{name}</strong>
          <span className="truncate">
            {plural(saved.contents.get(id)?.files ?? 0, 'file')} · {plural(readers, 'reader')}
          </span>
        </div>
      </div>
      <div className="label-card-people" data-holds={holds || undefined} title={formatList(holders, 20)}>
        <UserRound aria-hidden />
        <span className="truncate">
          {holds ? person!.name : holders.slice(0, 2).join(', ') || 'Nobody holds it'}
        </span>
        {holders.length > (holds ? 1 : 2) && (
          <span>+{(holders.length - (holds ? 1 : 2)).toLocaleString()}</span>
        )}
      </div>
      {state && <span className="visually-hidden">{state}</span>}
      <div className="label-card-marks">
        {oldName !== name && <span data-tone="info">{oldName === undefined ? 'New' : 'Renamed'}</span>}
        {!person && forest?.get(id) === null && (
          <span data-tone="success">
            <Sprout aria-hidden /> Root
          </span>
        )}
        {secrets.has(id) && (
          <span data-tone="warning">
            <KeyRound aria-hidden /> Secret held
          </span>
        )}
      </div>
      {editable && (
        <>
          <Handle type="target" position={Position.Top} className="link-end" isConnectableStart={false} />
          <Handle type="source" position={Position.Bottom} className="link-start" isConnectableEnd={false}>
            <Plus aria-hidden />
          </Handle>
        </>
      )}
    </div>
  )
}

export function LabelCard({ id }: NodeProps): ReactNode {
  // React Flow learns of a deleted label one render after the scene does.
  const label = useScene().graph.labels.get(id)
  return label && <Card label={label} />
}
