/** The reader's page and the reply, as people see them in a folder. */

export const PAGE_NAME = 'Open files.html'
/** In the page of every release. */
export const PAGE_MARK = '<meta name="generator" content="Keygrove">'
export const REPLY_EXTENSION = '.kgreply'
export const MAX_NOTE_LENGTH = 2000

/** It has the time, so that a second reply does not take the place of the first. */
export function replyName(user: string, now = new Date()): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString()
  return `Reply from ${user.slice(0, 60)} ${local.slice(0, 19).replace('T', ' ').replaceAll(':', '.')}${REPLY_EXTENSION}`
}
