import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openProfile, temporaryFolder } from '../support/office.ts'
import { MEMORY } from './support/image.ts'
import { POLICY } from './support/operations.ts'
import { fsRecorder } from './support/recorder.ts'
import { kindOf } from './support/watch.ts'

test('a stick pulled out once the first root is on it takes a retry, since nobody saw the phrase', async () => {
  const top = temporaryFolder(MEMORY)
  const { session, engine } = await openProfile(join(top, 'profile'))
  const create = () => session.createVault(join(top, 'vault'), { policy: POLICY })
  const { calls } = await fsRecorder.record(top, create)
  const rooted = calls.findIndex((call) => kindOf(call) === 'rename vault/roots/*.a')
  const later = [...calls.keys()].filter((at) => at > rooted && fsRecorder.reaches(calls[at]!))
  expect(later.length).toBeGreaterThan(1)

  for (const at of later) {
    rmSync(join(top, 'vault'), { recursive: true })
    const { error } = await fsRecorder.record(top, create, { calls: calls.slice(0, at + 1), code: 'EIO' })
    expect(error).toMatchObject({ code: 'io' })
    const { vaultId } = await create()
    expect(await engine.verify(join(top, 'vault'))).toMatchObject({ ok: true, vaultId, problems: [] })
  }
  await expect(create()).rejects.toMatchObject({ code: 'not-empty' })
})
