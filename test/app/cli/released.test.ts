/** A script written against the released command keeps working. The record was made by commit 248ddcf. */
import { expect, test } from 'vitest'
import released from '../../fixtures/released-command.json' with { type: 'json' }
import { builtCommand } from '../../support/cli.ts'
import { temporaryFolder } from '../../support/office.ts'
import { runScript } from './released/script.ts'
import { NO_LINKS } from '../../support/system.ts'

test.skipIf(NO_LINKS)(
  'every command keeps its exit code and its JSON fields',
  { timeout: 300_000 },
  async () => {
    expect(new Set(released.map(({ exit }) => exit))).toEqual(new Set([0, 1, 2, 3, 4, 5]))
    const answers = await runScript(builtCommand(), temporaryFolder())
    expect(answers).toHaveLength(released.length)
    released.forEach((answer, at) => expect.soft(answers[at], answer.command).toMatchObject(answer))
  },
)
