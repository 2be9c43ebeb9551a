/** Built as the page is, and run in a browser: the page's engine with no screen over it. */
import { ObjectInPage } from '../../main/browser/objects.ts'
import { receive } from '../../main/engine/browser.ts'
import { fromHex, fromUtf8, sha256, toHex } from '../../main/format/bytes.ts'
import { objectKey } from '../../main/format/object.ts'
import { filesInZip } from '../../main/io/zip.ts'
import { passphraseKey } from '../../main/keyring/argon2-wasm.ts'
import { kindNamed, PORTABLE_KINDS, refusal } from '../format/portable-vectors.ts'

const rangesOf = (bytes) => ({ size: bytes.length, read: async (at, length) => bytes.slice(at, at + length) })

const KINDS = {
  ...PORTABLE_KINDS,
  passphrase: async ({ passphrase, salt, ...cost }) =>
    toHex(await passphraseKey({ passphrase, kdf: { ...cost, salt: fromHex(salt) } })),
  async object({ k, vaultId, kind, id, bytes }) {
    const object = await ObjectInPage.open(id, rangesOf(fromHex(bytes)))
    const { salt, length } = object.header
    return {
      length,
      sha256: toHex(
        sha256(await object.read(objectKey(fromHex(k), salt, vaultId, kindNamed(kind)), 0, length)),
      ),
    }
  },
}

const chosen = () =>
  receive(
    [...document.querySelector('input').files].map((file) => ({ path: file.name, file })),
    () => {
      throw new Error('No document is read here.')
    },
  )

async function zipped(vault) {
  const { readable, writable } = new TransformStream()
  const [bytes, result] = await Promise.all([new Response(readable).bytes(), vault.saveZip([], '', writable)])
  const files = await filesInZip(rangesOf(bytes), Infinity)
  const contents = await Promise.all(files.map(async (file) => fromUtf8(await file.read())))
  return { ...result, contents: contents.sort(), names: files.map(({ path }) => path) }
}

const STEPS = {
  list: async (vault) => (await vault.list()).length,
  browse: async (vault) => (await vault.browse({ folder: '', sort: 'name', offset: 0, limit: 1 })).total,
  paths: async (vault) => (await vault.list()).map(({ path }) => path),
  zipped,
}

Object.assign(globalThis, {
  outcomeOf: ({ kind, input, format }) =>
    Promise.resolve()
      .then(() => KINDS[kind](input, format))
      .catch(refusal),
  /** Opens the files that were chosen, and gives each step's result or error code. */
  async visit(words: string, steps: string[]) {
    const opening = chosen().then((delivery) => delivery.open(words))
    const outcomes = {}
    await opening.catch(refusal)
    for (const step of steps)
      outcomes[step] = await opening.then(STEPS[step]).catch((error) => refusal(error).error)
    return outcomes
  },
  async timeArgon2(kdf) {
    const start = performance.now()
    await passphraseKey({ passphrase: 'words', kdf: { ...kdf, salt: new Uint8Array(16) } })
    return performance.now() - start
  },
})
