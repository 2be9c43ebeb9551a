/**
 * What a recipient does with a forged vault, in a process of its own so that its heap can be capped.
 * Arguments: the forge's folder, then steps. Prints each step's count or error code, and the peak memory.
 */
import { join } from 'node:path'
import { createEngine } from '../../main/engine/engine.ts'
import { KDF, WORDS } from './forge.ts'

const [dir, ...steps] = process.argv.slice(2)
const engine = createEngine({ profile: join(dir, 'profile'), threads: 0, kdf: KDF })
const session = await engine.createKeyring(WORDS)
await session.importBundle(join(dir, 'user.kgbundle'), WORDS)

const STEPS = {
  list: async (vault) => (await vault.list()).length,
  browse: async (vault) => (await vault.browse({ folder: '', sort: 'name', offset: 0, limit: 1 })).total,
  extract: async (vault) => (await vault.extract([], { out: join(dir, 'out') })).extracted,
  verify: async (vault) => (await vault.verify()).ok,
}
const opening = session.open(join(dir, 'vault'))
const outcomes = {}
for (const step of steps) outcomes[step] = await opening.then(STEPS[step]).catch((error) => error.code)
console.log(JSON.stringify({ outcomes, peakMiB: process.resourceUsage().maxRSS / 1024 }))
await engine.close()
