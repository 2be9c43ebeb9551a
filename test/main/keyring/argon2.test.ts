import { expect, test } from 'vitest'
import { toHex } from '../../../main/format/bytes.ts'
import * as wasm from '../../../main/keyring/argon2-wasm.ts'
import * as native from '../../../main/keyring/argon2.ts'
import { readVectors } from '../../format/frozen.ts'

const vectors = readVectors().filter(({ kind }) => kind === 'passphrase')

test.each(vectors)(
  'both libraries give the key of the vector: $name',
  async ({ input: { passphrase, salt, ...cost }, expected }) => {
    for (const { passphraseKey } of [native, wasm])
      expect(
        toHex(await passphraseKey({ passphrase, kdf: { ...cost, salt: Buffer.from(salt, 'hex') } })),
      ).toBe(expected)
  },
)
