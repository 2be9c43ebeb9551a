/** What systems, file managers, sync clients and editors drop into folders, and nobody means to keep. */

const CLUTTER = new RegExp(
  [
    /^\.(DS_Store|AppleDouble|LSOverride|localized|Spotlight-V100|Trashes|fseventsd|TemporaryItems)$|^\._|^Icon\r$|^__MACOSX$/,
    /^(Thumbs\.db|ehthumbs(_vista)?\.db|desktop\.ini|\$RECYCLE\.BIN|System Volume Information)$|[:\uf03a]Zone\.Identifier$/,
    /^\.directory$|^\.Trash-\d+$|^\.nfs[0-9a-f]{8,}$|^\.fuse_hidden[0-9a-f]+$|^lost\+found$|^@eaDir$/,
    /^\.dropbox(\.cache|\.attr)?$|^\.stfolder$|^\.stversions$|^\.tmp\.driveupload$/,
    // The locks of Microsoft Office, LibreOffice, Emacs and Vim.
    /^~\$|^\.~lock\..*#$|^\.#|^\..*\.sw[a-p]$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
)

/** What a program writes while it saves. After a crash it may be all that there is of a document. */
const HALF_SAVED = /^~.*\.tmp$|^lu\w+\.tmp$|^\.goutputstream-\w+$/i

export function isWorthless(name: string): boolean {
  return CLUTTER.test(name)
}

export function isClutter(name: string): boolean {
  return CLUTTER.test(name) || HALF_SAVED.test(name)
}
