/** The building blocks of the IPC contract. */
import { z } from 'zod'

export interface Method<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  input: Schema
  /** After a call that writes, failed or not, the page reloads what it shows. */
  writes: boolean
  /** Never set: it only carries the type. */
  result?: Result
}

interface Unfinished<Schema extends z.ZodType> {
  returns<Result = void>(): Method<Schema, Result>
}

export function reads<Schema extends z.ZodType>(input: Schema): Unfinished<Schema> {
  return { returns: () => ({ input, writes: false }) }
}

export function writes<Schema extends z.ZodType>(input: Schema): Unfinished<Schema> {
  return { returns: () => ({ input, writes: true }) }
}

/** A place on disk that the user picked or dropped. The page names it by `token` alone. */
export interface Grant {
  token: string
  /** `save` is a file name from a save dialog, which may be written over. */
  kind: 'file' | 'folder' | 'save'
  name: string
  /** The full path, for display. No method takes it. */
  location: string
}

// These bound sizes only. The engine judges the contents, and has the better messages.
export const nothing = z.void()
export const token = z.uuid()
export const name = z.string().max(1000)
export const names = z.array(name)
export const secret = z.string().max(10_000)
export const vaultPath = z.string().max(65_536)
export const vaultPaths = z.array(vaultPath)
