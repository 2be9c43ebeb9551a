/** Files and folders that the reader chooses or drops. */
import { useEffect, useEffectEvent } from 'react'
import type { Picked } from '../../main/engine/browser.ts'
import { hearDragEnd } from '../../shared/drops.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { joinPath } from '../../shared/paths.ts'

type WithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> }
type FolderHandle = FileSystemHandle & { values(): AsyncIterable<FileSystemHandle> }

/** It also empties the input, so that the same choice can be made again. */
export function takeChosen(input: HTMLInputElement): Picked[] {
  const picked = [...(input.files ?? [])].map((file) => ({
    path: file.webkitRelativePath || file.name,
    file,
  }))
  input.value = ''
  return picked
}

async function belowHandle(handle: FileSystemHandle, folder = ''): Promise<Picked[]> {
  const path = joinPath(folder, handle.name)
  if (handle instanceof FileSystemFileHandle) return [{ path, file: await handle.getFile() }]
  const found: Promise<Picked[]>[] = []
  for await (const child of (handle as FolderHandle).values())
    found.push(belowHandle(child, path).catch(orNothing))
  return (await Promise.all(found)).flat()
}

/** A stick has folders that nobody may list, such as System Volume Information. */
function orNothing(error: unknown): Picked[] {
  if (error instanceof DOMException && error.name === 'NotAllowedError') return []
  throw error
}

async function belowEntry(entry: FileSystemEntry, folder = ''): Promise<Picked[]> {
  const path = joinPath(folder, entry.name)
  if (entry.isFile)
    return [
      {
        path,
        file: await new Promise<File>((resolve, reject) =>
          (entry as FileSystemFileEntry).file(resolve, reject),
        ),
      },
    ]
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Picked[][]]
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject))
  for (let some; (some = await next()).length > 0;)
    found.push(...(await Promise.all(some.map((child) => belowEntry(child, path)))))
  return found.flat()
}

/** On a `file:` page Chromium lists a dropped folder only through its handle, which Firefox does not have. */
async function dropped(item: WithHandle): Promise<Picked[]> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()]
  if (!entry?.isDirectory) return file ? [{ path: file.name, file }] : []
  try {
    const handle = await item.getAsFileSystemHandle?.()
    return await (handle ? belowHandle(handle) : belowEntry(entry))
  } catch {
    throw new KeygroveError(
      'io',
      `This browser could not read the dropped folder “${entry.name}”; choose it with the button instead.`,
    )
  }
}

export function useDropped(handler: (picked: Promise<Picked[]>) => unknown): void {
  const handle = useEffectEvent(handler)
  useEffect(() => {
    function drop({ dataTransfer }: DragEvent): void {
      const items = [...(dataTransfer?.items ?? [])].filter(({ kind }) => kind === 'file')
      if (items.length > 0) handle(Promise.all(items.map(dropped)).then((lists) => lists.flat()))
    }
    const stop = new AbortController()
    hearDragEnd('drop', drop, { signal: stop.signal })
    return () => stop.abort()
  }, [])
}
