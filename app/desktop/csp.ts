/** Where the page comes from, and what it may load. */

export const APP_SCHEME = 'keygrove'
export const APP_ORIGIN = `${APP_SCHEME}://app`
/** For decrypted files. A scheme of their own keeps them from ever counting as the app's scripts. */
export const PREVIEW_SCHEME = 'keygrove-preview'

/** Stands in the built page, and is replaced on each load. React Aria's style elements need it. */
export const NONCE_PLACEHOLDER = '__CSP_NONCE__'

export function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "font-src 'self'",
    `img-src 'self' blob: ${PREVIEW_SCHEME}:`,
    `media-src ${PREVIEW_SCHEME}:`,
    `connect-src 'self' ${PREVIEW_SCHEME}:`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ')
}
