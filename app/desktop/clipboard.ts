import { clipboard } from 'electron'

let copiedSecret: string | null = null

export async function copyText(text: string, secret: boolean): Promise<void> {
  await clipboard.writeText(text)
  copiedSecret = secret ? text : null
}

/** Leaves alone whatever the user has copied since. */
export async function forgetCopiedSecret(): Promise<void> {
  const secret = copiedSecret
  copiedSecret = null
  if (secret !== null && (await clipboard.readText()) === secret) clipboard.clear()
}
