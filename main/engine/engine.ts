/** The engine that both front ends run. `api.ts` describes it. */
import { resolve } from 'node:path'
import { mendFrom } from '../care/mend.ts'
import { verifyWithoutKeys } from '../care/verify.ts'
import { EarlyWalk } from '../files/survey.ts'
import { DEFAULT_COST } from '../format/kdf.ts'
import { signerOf } from '../format/root-scan.ts'
import { ownFolders, realPath } from '../io/places.ts'
import { nativeKey } from '../keyring/argon2.ts'
import { begunKey } from '../keyring/head-start.ts'
import { Keyring, type Stretch } from '../keyring/keyring.ts'
import { MemoryKeys } from '../keyring/memory.ts'
import type { Keys } from '../read/access.ts'
import { Home } from '../read/home.ts'
import { pageDigest, savePage } from '../sharing/page.ts'
import type { JobName } from '../work/jobs.ts'
import { parserThreads } from '../work/parser-thread.ts'
import { Pool } from '../work/pool.ts'
import { Work } from '../work/work.ts'
import { withFolderLock } from '../write/begin.ts'
import type { Engine, EngineOptions, Session, Survey } from './api.ts'
import { openSession } from './session.ts'

export function createEngine(options: EngineOptions): Engine {
  const profile = resolve(options.profile)
  const kdf = options.kdf ?? DEFAULT_COST
  const pool = new Pool(options.threads, options.workerFile, options.mayBlock)
  const sessions = new Set<Session>()
  let survey: Survey | undefined

  const stretch: Stretch = async (input) =>
    (await begunKey(input)) ?? (await nativeKey(input)) ?? pool.run('passphraseKey', input)

  function start(keyring: Keys): Session {
    const session = openSession(
      new Home<JobName>(keyring, pool, {
        profile,
        kdf,
        guardsCopies: options.guardsCopies ?? false,
        page: options.page,
        parserThreads: parserThreads(options.parserFile),
        realPath,
      }),
      () => sessions.delete(session),
    )
    sessions.add(session)
    return session
  }

  return {
    hasKeyring: () => Keyring.exists(profile),
    createKeyring: async (passphrase) => start(await Keyring.create(profile, passphrase, kdf, stretch)),
    unlock: async (passphrase) => start(await Keyring.unlock(profile, passphrase, stretch)),
    admitGuest: () => start(new MemoryKeys()),
    pageDigest: () => pageDigest(options.page),
    savePage: (file) => savePage(options.page, file),
    async identify(path) {
      const vault = resolve(path)
      const scan = await pool.run('scanRoots', { vault })
      return scan.files.length === 0 && !scan.claimedId ? null : signerOf(vault, scan)
    },
    copyIdAt: async (path) => (await pool.run('inspectFolder', { vault: resolve(path) })).marker?.copyId,
    mend(path, from, task) {
      const [work, vault] = [new Work(pool, task), resolve(path)]
      return withFolderLock(vault, work, () => mendFrom(work, vault, resolve(from)))
    },
    isVacant: async (path) => (await pool.run('inspectFolder', { vault: resolve(path) })).empty,
    verify: (path, { vaultId } = {}, task) => verifyWithoutKeys(new Work(pool, task), resolve(path), vaultId),
    survey(vault, sources, chosen) {
      void survey?.stop()
      return (survey = new EarlyWalk(pool, {
        sources,
        options: chosen,
        ownFolders: ownFolders(vault, profile),
      }))
    },
    async close() {
      await survey?.stop()
      await Promise.all([...sessions].map((session) => session.lock()))
      await pool.rest()
    },
  }
}
