import type { FileChange } from '../../../shared/files.ts'

const WIDTH = 'relabelled'.length

export function changeLines(changes: readonly FileChange[]): string[] {
  return changes.map(({ path, action, label, from }) => {
    const origin = from === undefined ? '' : action === 'moved' ? `, from ${from}` : `, beside ${from}`
    return `${action.padEnd(WIDTH)}  ${path}${label === null ? '' : ` (${label}${origin})`}`
  })
}
