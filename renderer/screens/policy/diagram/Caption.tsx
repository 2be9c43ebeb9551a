import { useConnection } from '@xyflow/react'
import { Ban, KeyRound } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatList, plural } from '../../../lib/format.ts'
import { below, namesOf, readersOf } from '../model/graph.ts'
import { linkProblem } from '../model/steps.ts'
import { useFar } from './camera.ts'
import { type Scene, useScene } from './scene.ts'

function aboutPerson({ graph, saved, secrets }: Scene, id: string): ReactNode {
  const { name, labels } = graph.people.get(id)!
  const read = [...below(graph, labels)]
  if (read.length === 0) return `${name} holds no label, and reads nothing.`
  const files = read.reduce((sum, label) => sum + (saved.contents.get(label)?.files ?? 0), 0)
  return (
    <>
      <span>
        <strong>{name}</strong> reads {formatList(namesOf(graph, read), 4)}: {plural(files, 'file')}.
      </span>
      {secrets.size > 0 && (
        <span className="row muted">
          <KeyRound aria-hidden />
          {plural(secrets.size, 'secret')} in their bundle{graph !== saved.graph && ', before this draft'}
        </span>
      )}
    </>
  )
}

function aboutLabel({ graph, forest }: Scene, id: string): string {
  const { name } = graph.labels.get(id)!
  const parent = forest?.get(id)
  if (parent === null) return `${name} is a root: its secret is random.`
  if (parent) return `The secret of ${name} derives from that of ${graph.labels.get(parent)!.name}.`
  const readers = readersOf(graph, id).map((person) => person.name)
  return `${name} is read by ${formatList(readers, 4) || 'nobody but you'}.`
}

function sentence(scene: Scene, far: boolean): ReactNode {
  const { graph, focus, forest } = scene
  if (focus?.kind === 'person') return aboutPerson(scene, focus.id)
  if (focus?.kind === 'label') return aboutLabel(scene, focus.id)
  if (focus?.kind === 'link') return `${namesOf(graph, [focus.id, focus.to]).join(' reads ')}.`
  if (far)
    return (
      <span className="muted">
        {plural(graph.labels.size, 'label')}. Click one, search or zoom in to see names.
      </span>
    )
  if (!forest)
    return <span className="muted">An arrow means “can read”. Drag from a label’s + to draw one.</span>
  return (
    <>
      <span className="row muted">
        <i className="key-line" /> Secret derives from above
      </span>
      <span className="row muted">
        <i className="key-line dashed" /> Reads only
      </span>
    </>
  )
}

/** Says in words what the picture shows, or what the link that is being drawn would do. */
export function Caption(): ReactNode {
  const scene = useScene()
  const far = useFar(scene)
  const from = useConnection((connection) => connection.fromNode?.id)
  const over = useConnection((connection) => connection.toNode?.id)
  const to = over === from ? undefined : over
  const problem = from && to && linkProblem(scene.graph, from, to)
  const drawing =
    from && `Let ${namesOf(scene.graph, to ? [from, to] : [from]).join(' read ')}${to ? '.' : ' read…'}`
  return (
    <div className="diagram-caption" role="status" data-tone={problem ? 'danger' : undefined}>
      {problem && <Ban aria-hidden />}
      {problem ? <span className="grow">{problem}</span> : (drawing ?? sentence(scene, far))}
    </div>
  )
}
