/** Keygrove and its peers, each as three shell scripts. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isInstalled, sh } from './measure.ts'

export const COMMAND =
  process.env.KEYGROVE_COMMAND ?? fileURLToPath(new URL('../../dist/keygrove.cjs', import.meta.url))
/** The Node that runs npm, from which a user would start the command. */
export const NODE = process.env.npm_node_execpath ?? process.execPath
export const PASSPHRASE = 'a passphrase for the benchmark'
export const KEYGROVE = '"$BENCH_NODE" "$BENCH_COMMAND"'

/**
 * `$1` is the encrypted store, `$2` the source file or folder, and `$3` an empty folder to extract
 * into, where the source is to appear under its own name. `prepare` is not timed.
 */
export interface Tool {
  name: string
  needs?: string
  prepare: string
  encrypt: string
  extract: string
}

const mounted = (script: string) =>
  `gocryptfs -q -passfile "$KEYGROVE_PASSPHRASE_FILE" "$1/c" "$1/m"; trap 'fusermount3 -u "$1/m"' EXIT; ${script}`
const rclone = (from: string, to: string) => `RCLONE_CONFIG_C_REMOTE="$1" rclone copyto -q ${from} ${to}`

export const TOOLS = {
  keygrove: {
    name: 'Keygrove',
    prepare: `${KEYGROVE} init "$1" --policy "$BENCH_KEYS/policy.json"`,
    encrypt: `${KEYGROVE} add "$1" "$2" --label Staff --json`,
    extract: `${KEYGROVE} extract "$1" --out "$3"`,
  },
  age: {
    name: 'age',
    needs: 'age',
    prepare: 'mkdir "$1"',
    encrypt: `if [ -d "$2" ]; then tar -C "\${2%/*}" -c "\${2##*/}" | age -e -i "$BENCH_KEYS/age" -o "$1/a"
      else age -e -i "$BENCH_KEYS/age" -o "$1/a" "$2"; fi`,
    extract: `if [ -d "$2" ]; then age -d -i "$BENCH_KEYS/age" "$1/a" | tar -C "$3" -x
      else age -d -i "$BENCH_KEYS/age" -o "$3/\${2##*/}" "$1/a"; fi`,
  },
  rclone: {
    name: 'rclone crypt',
    needs: 'rclone',
    prepare: 'mkdir "$1"',
    encrypt: rclone('"$2"', '"c:${2##*/}"'),
    extract: rclone('"c:${2##*/}"', '"$3/${2##*/}"'),
  },
  gocryptfs: {
    name: 'gocryptfs',
    needs: 'gocryptfs',
    prepare: 'mkdir -p "$1/c" "$1/m"; gocryptfs -q -init -passfile "$KEYGROVE_PASSPHRASE_FILE" "$1/c"',
    encrypt: mounted('cp -r "$2" "$1/m"'),
    extract: mounted('cp -r "$1/m/${2##*/}" "$3"'),
  },
  cp: { name: 'cp', prepare: 'mkdir "$1"', encrypt: 'cp -r "$2" "$1"', extract: 'cp -r "$1/${2##*/}" "$3"' },
} satisfies Record<string, Tool>

/** Makes every tool's keys in `keys`, and returns the tools that work here. */
export function setUpTools(keys: string): Tool[] {
  // Node would parse these certificates at every start, which flatters the ratio to a bare Node.
  delete process.env.NODE_EXTRA_CA_CERTS
  Object.assign(process.env, {
    BENCH_NODE: NODE,
    BENCH_COMMAND: COMMAND,
    BENCH_KEYS: keys,
    KEYGROVE_PROFILE: join(keys, 'profile'),
    KEYGROVE_PASSPHRASE_FILE: join(keys, 'passphrase'),
    RCLONE_CONFIG: join(keys, 'rclone.conf'),
    RCLONE_CONFIG_C_TYPE: 'crypt',
  })
  writeFileSync(join(keys, 'passphrase'), PASSPHRASE)
  writeFileSync(join(keys, 'policy.json'), JSON.stringify({ labels: [{ name: 'Staff' }] }))
  if (isInstalled('age')) sh('age-keygen -o "$1"', join(keys, 'age'))
  if (isInstalled('rclone'))
    process.env.RCLONE_CONFIG_C_PASSWORD = sh('rclone obscure benchmark').stdout.trim()
  return Object.values<Tool>(TOOLS).filter(({ name, needs, prepare, encrypt }, at) => {
    try {
      if (needs && !isInstalled(needs)) throw new Error('it is not installed')
      sh(`${prepare}; ${encrypt}`, join(keys, `trial-${at}`), join(keys, 'policy.json'))
      return true
    } catch (error) {
      if (!needs) throw error
      console.log(`${name} is left out: ${(error as Error).message}`)
      return false
    }
  })
}
