/** `node record.ts KEYGROVE.cjs > FILE` records a release's answers, for `released.test.ts`. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { runScript } from './script.ts'

const cwd = mkdtempSync(join(tmpdir(), 'keygrove-cli-'))
try {
  const answers = await runScript(resolve(process.argv[2]!), cwd)
  console.log(`[\n${answers.map((answer) => JSON.stringify(answer)).join(',\n')}\n]`)
} finally {
  rmSync(cwd, { recursive: true, force: true })
}
