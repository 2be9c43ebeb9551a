import { expect, test } from 'vitest'
import { fillVault, workspace } from './support.ts'

const { save, person } = workspace()

test('a staff export is refused with every problem, and imported with the flags that the refusal names', async () => {
  const owner = await person('owner')
  await fillVault(owner, [])
  save(
    'staff.csv',
    'First name,Last name,Enabled,Department\nFront,Desk,True,Facilities\nOld,Hand,False,Board\nPay,Roll,True,Finance\nOut,Side,True,a=b\n',
  )
  const refused = await owner.run('user import vault staff.csv')
  expect(refused.status).toBe(2)
  expect(refused.stderr.trim().split('\n')).toEqual([
    expect.stringMatching(/Row 2 .*"Facilities"/),
    expect.stringMatching(/Row 5 .*"a=b"/),
    expect.stringMatching(/Row 3 .*"Old Hand".*disabled/),
    expect.stringMatching(/Nothing was imported. --map .* --leave-out disabled/),
  ])

  const command = 'user import vault staff.csv --map Facilities=staff a=b= --leave-out disabled'
  expect((await owner.run(`${command} --dry-run`)).stdout).toContain(
    'Names are from "First name", "Last name", and labels from "Department".',
  )
  expect(await owner.json(`${command} --name-column B A`)).toMatchObject({
    users: { added: ['Desk Front', 'Roll Pay'] },
    columns: { name: ['Last name', 'First name'], labels: ['Department'] },
    warnings: [expect.stringContaining('Hand Old'), expect.stringContaining('Side Out')],
  })
})
