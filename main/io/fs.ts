import nodeFs from 'node:fs'
import { createRequire } from 'node:module'

/** Electron's `node:fs` treats any `*.asar` file as a folder, so users' paths go through its `original-fs`. */
function plainFs(): typeof nodeFs {
  if (!process.versions.electron) return nodeFs
  try {
    return createRequire(process.execPath)('original-fs') as typeof nodeFs
  } catch {
    // A thread that has no `original-fs` has no archive support to avoid either.
    return nodeFs
  }
}

export const fs: typeof nodeFs = plainFs()
