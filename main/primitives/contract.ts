/** What the format needs of its platform. `#primitives` is `node.ts`, or in the reader's page `browser.ts`. */

/** Reads and writes text at places in one array of bytes. */
export interface TextView {
  hex(start: number, end: number): string
  latin1(start: number, end: number): string
  /** A leading U+FEFF is kept, and what is not UTF-8 becomes U+FFFD. */
  utf8(start: number, end: number): string
  writeHex(text: string, at: number): void
  writeUtf8(text: string, at: number): void
}

/** An Ed25519 key pair. */
export interface Signer {
  publicKey: Uint8Array
  sign(message: Uint8Array): Uint8Array
}

export interface Primitives {
  textView(bytes: Uint8Array): TextView
  utf8Length(text: string): number
  isUtf8(bytes: Uint8Array): boolean
  sha256(...parts: (Uint8Array | string)[]): Uint8Array
  /** HKDF-SHA-256, with 32 bytes of output. */
  hkdf(key: Uint8Array, salt: Uint8Array, info: Uint8Array): Uint8Array
  /** AES-256-GCM for one small record, with the tag after the ciphertext. `decrypt` throws if that does not fit. */
  gcm(
    key: Uint8Array,
    nonce: Uint8Array,
    associated: Uint8Array,
  ): Record<'encrypt' | 'decrypt', (bytes: Uint8Array) => Uint8Array>
  randomBytes(count: number): Uint8Array
  signerOf(seed: Uint8Array): Signer
  /** It may throw for a key that is no point on the curve. */
  verifySignature(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean
  /** Lets the event loop turn. */
  nextTurn(): Promise<void>
}
