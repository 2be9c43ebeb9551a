/** One run through every command and exit code of a release, and what a script could rely on in each answer. */
import { spawn } from 'node:child_process'
import { cpSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeSample } from '../../../../main/sample/sample.ts'
import { commandEnv, finished, makeProfile } from '../../../support/cli.ts'
import { damageLargestObject } from '../../../support/objects.ts'

export interface Answer {
  command: string
  exit: number | null
  /** Each place in the JSON, with the types found there, and the values too where they mean something. */
  fields: Record<string, string[]>
}

const MEANINGFUL =
  /\.(code|kind|role|ok|applied|confirmed|changed|renewal|writable|withKeyring|label|bundle|action|severity|added|updated|unchanged|excluded|moved|relabelled|extracted|damaged|secrets|totalSecrets|width|strategy|prf|user)$|^\.(files|skipped)\[\]\.(path|size)$|\.(rotated|renew|gains|loses|readers|reads|labels|users)\[\]$/

function fieldsOf(value: unknown, place = '', fields: Answer['fields'] = {}) {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value
  const isLeaf = type !== 'array' && type !== 'object'
  const found = isLeaf && MEANINGFUL.test(place) ? JSON.stringify(value) : type
  fields[place] = [...new Set([...(fields[place] ?? []), found])].sort()
  if (Array.isArray(value)) for (const item of value) fieldsOf(item, `${place}[]`, fields)
  else if (!isLeaf)
    for (const [key, item] of Object.entries(value!)) fieldsOf(item, `${place}.${key}`, fields)
  return fields
}

export async function runScript(keygrove: string, cwd: string) {
  const answers: Answer[] = []
  const at = (path: string) => join(cwd, path)
  const save = (path: string, text: string) => writeFileSync(at(path), text)
  async function person(name: string) {
    const env = commandEnv(await makeProfile(at(name)))
    return async (command: string) => {
      const args = [keygrove, '--json', ...command.split(' ')]
      const result = await finished(
        spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] }),
      )
      const json = command.startsWith('cat') && result.status === 0 ? { user: result.stdout } : result.json
      answers.push({ command: `${name}: ${command}`, exit: result.status, fields: fieldsOf(json) })
      return json
    }
  }
  const [owner, reader, heir] = [await person('owner'), await person('reader'), await person('heir')]
  const { policy } = writeSample(at('files'))
  save('policy.json', JSON.stringify(policy))
  save('cycle.json', JSON.stringify({ labels: [{ name: 'A', reads: ['A'] }] }))
  save('wrong.txt', 'not the passphrase')

  await owner('template')
  await owner('template departments --departments Finance People --no-users')
  await owner('plan policy.json --strategy chain --full')
  await owner('plan cycle.json')
  await owner('no-such-command')
  save(
    'phrase.txt',
    (await owner('init vault --policy policy.json --name Office --prf aes-256')).recoveryPhrase,
  )
  await owner('init vault --policy policy.json')
  await owner('ls files')
  await owner('ls vault --passphrase-file wrong.txt')

  await owner('add vault files/Finance files/People --label Finance')
  await owner('add vault files/Staff --label Staff --to shared --exclude *.md')
  await owner('add vault files/Board --label Nobody')
  await owner('add vault missing --label Staff')
  await owner('relabel vault People --label People')
  save('files/Finance/Ledger.csv', 'edited')
  rmSync(at('files/Finance/Invoices'), { recursive: true })
  await owner('add vault files/Finance --label Finance --prune')
  await owner('add vault files/Finance --label Board')
  symlinkSync(at('files/Finance'), at('files/Board/link'), 'junction')
  await owner('add vault files/Board --label Board')
  await owner('mv vault Board/Strategy.pdf Finance')
  await owner('mv vault Finance/Strategy.pdf Finance/Ledger.csv')
  await owner('rm vault Board/Minutes')
  await owner('rm vault Board/Minutes')
  await owner('ls vault')
  await owner('cat vault Finance/Ledger.csv --offset 1 --length 3')
  await owner('extract vault Finance --out plain')
  await owner('extract vault Finance --out plain')
  await owner('extract vault Finance --out plain --overwrite')

  save('words.txt', (await owner('bundle export vault --user auditor --out auditor.kgbundle')).passphrase)
  await owner('share vault --user auditor --out stick')
  await owner('access vault')
  await owner('access vault --user auditor')
  await owner('access vault --file Finance')
  await reader('ls vault')
  await reader('bundle import auditor.kgbundle')
  await reader('bundle import auditor.kgbundle --bundle-passphrase-file words.txt')
  await reader('status stick/vault')
  await reader('cat vault Finance/Strategy.pdf')
  await reader('rm vault Finance')
  await owner('backup vault --out backup')

  await owner('user add vault clerk --label Finance')
  await owner('user set vault clerk --label Staff --dry-run')
  await owner('user remove vault clerk --defer')
  await owner('status vault')
  await owner('reencrypt vault')
  await owner('user remove vault clerk')
  await reader('ls vault')
  await owner('user reset vault reception')
  save('users.csv', 'name,labels\ntemp,Staff\n')
  await owner('user import vault users.csv')
  await owner('user list vault')
  await owner('label rename vault Staff Everyone')
  await owner('label rotate vault Finance')
  await owner('policy replan vault --strategy chain')
  await owner('policy show vault')
  save(
    'small.json',
    JSON.stringify({
      labels: [{ name: 'Board', reads: ['Finance', 'Everyone'] }, { name: 'Finance' }, { name: 'Everyone' }],
      users: [{ name: 'chair', labels: ['Board'] }],
    }),
  )
  await owner('policy apply vault small.json')
  await owner('policy apply vault small.json --move-files People=Board')
  await owner('bundle export vault --all --out bundles')
  await owner('log vault')

  await owner('verify vault')
  cpSync(at('vault'), at('spare'), { recursive: true })
  damageLargestObject(at('vault'))
  await heir('verify vault')
  await owner('extract vault --out salvage')
  await owner('verify vault --repair --drop-lost --remove-strays')
  await heir('recover spare --phrase-file phrase.txt')
  await heir('recover spare --phrase-file phrase.txt --confirm-newest')
  await owner('rm backup Finance')
  await owner('restore backup --without payroll --confirm-users')
  await reader('passphrase --new-passphrase-file wrong.txt')
  await owner('demo')
  return answers
}
