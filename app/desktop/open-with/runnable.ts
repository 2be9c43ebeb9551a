/** Tells files that a system would run from those that it would only show. The lists hold on every system. */

const words = (...lines: string[]): Set<string> => new Set(lines.join(' ').split(' '))

const PROGRAMS = words(
  // Programs, libraries and installers.
  'exe com scr pif cpl dll ocx sys drv efi msi msp mst msu msc msix msixbundle appx appxbundle appinstaller',
  'application appref-ms xbap gadget vsto vsix diagcab diagcfg diagpkg xll wll ppkg',
  'app pkg mpkg dylib kext prefpane saver osax mobileconfig',
  'appimage run bin elf out so ko deb rpm snap flatpak flatpakref flatpakrepo apk ipa xpi crx',
  'jar jnlp class swf air',
  // Scripts.
  'bat cmd btm ps1 ps1xml ps2 ps2xml psc1 psc2 psd1 psm1 pssc cdxml msh msh1 msh2 mshxml msh1xml msh2xml',
  'vb vbe vbs js jse mjs cjs ws wsb wsc wsf wsh hta sct shb shs ahk au3',
  'sh bash zsh csh tcsh ksh fish command tool terminal term scpt scptd applescript action workflow shortcut',
  'py pyc pyo pyw pyz pyzw pl rb rbw php lua tcl',
  // Shortcuts and settings, which start something else or change the system.
  'lnk url website scf reg inf ins isp job rdp ica theme themepack deskthemepack settingcontent-ms',
  'library-ms search-ms searchconnector-ms desktop directory service webloc inetloc fileloc afploc ftploc',
  // Disk images, which are mounted.
  'iso img vhd vhdx dmg sparseimage',
  // Help files, add-ins and queries that run code as they open.
  'chm hlp ade adp mda mde accda accde xla xlam ppa ppam iqy slk',
)

const PAGES = words('htm html shtm shtml xht xhtm xhtml mht mhtml webarchive svg svgz xml xsl xslt')

/** A script's first line; ELF; Mach-O in both widths and byte orders; fat Mach-O or Java; a Windows shortcut. */
const PROGRAM_START =
  /^(#!|\x7fELF|\xfe\xed\xfa[\xce\xcf]|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba[\xbe\xbf]|L\0\0\0\x01\x14\x02\0)/
/** Text may begin with "MZ" too, but holds no zero byte. */
const WINDOWS_PROGRAM = /^MZ[^\0]{0,62}\0/
const LAUNCHER = /^\s*\[(Desktop Entry|InternetShortcut)\]/im
const MARKUP = /^\s*</
const PAGE_TAG = /<(!doctype\s+(html|svg)|(\w+:)?(html|head|body|script|iframe|svg)[\s>/])/i

export const SNIFFED_BYTES = 4096

/** By name, and by the first bytes, since some systems go by those. */
export function runsAs(name: string, start: Buffer): 'program' | 'page' | null {
  // Windows drops dots and spaces at the end of a name, and reads `::$DATA` as the file itself.
  const plain = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/::\$data$/, '')
  const parts = plain.split('.').map((part) => part.trim())
  const extension = parts.slice(1).findLast(Boolean) ?? ''
  const bytes = start.toString('latin1')
  // Without a byte-order mark and zeros, the ASCII in UTF-16 reads as it does in UTF-8.
  const text = bytes.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '')

  if (PROGRAMS.has(extension) || PROGRAM_START.test(bytes) || WINDOWS_PROGRAM.test(bytes)) return 'program'
  if (PAGES.has(extension) || (MARKUP.test(text) && PAGE_TAG.test(text))) return 'page'
  // An archive may hold a launcher without being one.
  return !bytes.includes('\0') && LAUNCHER.test(text) ? 'program' : null
}
