/** The sample office, kept in the profile so that trying it asks for nothing. */
import { join } from 'node:path'
import { app } from 'electron'
import type { Session } from '../../main/engine/api.ts'
import { writeSample } from '../../main/engine/sample.ts'
import { fs, removeTree, rename } from '../../main/engine/system.ts'
import { hasCode } from '../../shared/errors.ts'

export function samplePath(): string {
  return join(app.getPath('userData'), 'sample')
}

/** Makes the sample the first time. After that it stays as the user left it. */
export async function prepareSample(session: Session): Promise<void> {
  const source = fs.mkdtempSync(join(app.getPath('temp'), 'keygrove-sample-'))
  try {
    const { policy, folders } = writeSample(source)
    const vault = await session.open(samplePath()).catch(async (error: unknown) => {
      if (!hasCode(error, 'not-a-vault', 'no-access')) throw error
      // The sample of an earlier keyring has no phrase to recover it with.
      if (fs.existsSync(samplePath())) rename(samplePath(), `${samplePath()}-${Date.now()}`)
      await session.createVault(samplePath(), { policy, name: 'Sample office' })
      return session.open(samplePath())
    })
    try {
      if ((await vault.log()).length === 1)
        for (const { path, label } of folders) await vault.add([path], { label })
    } finally {
      vault.close()
    }
  } finally {
    removeTree(source)
  }
}
