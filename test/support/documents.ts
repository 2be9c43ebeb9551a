/** Documents as offices have them. LibreOffice wrote those in `fixtures/documents/`. */
import { readFileSync } from 'node:fs'
import { unzipSync, zipSync } from 'fflate'
import { barChart } from '../../main/sample/media.ts'

export const written = (name: string) =>
  readFileSync(new URL(`../fixtures/documents/${name}`, import.meta.url))

/** The same zip with other parts. A function edits a part's text. */
export function withParts(
  zip: Uint8Array,
  parts: Record<string, string | Uint8Array | ((xml: string) => string)>,
) {
  const files = unzipSync(zip)
  for (const [name, part] of Object.entries(parts))
    files[name] = Buffer.from(typeof part === 'function' ? part(Buffer.from(files[name]).toString()) : part)
  return Buffer.from(zipSync(files, { level: 1 }))
}

interface Mail {
  subject?: string
  type?: string
  body?: string | Uint8Array
  /** A name that starts with `cid:` is a picture for the body. */
  attached?: Record<string, string | Uint8Array>
}

let mails = 0

export function mail({
  subject = 'Lease',
  type = 'text/plain; charset=utf-8',
  body = '',
  attached = {},
}: Mail) {
  const boundary = `--=part-${++mails}=`
  const part = (headers: string[], contents) => [
    boundary,
    ...headers,
    'Content-Transfer-Encoding: base64',
    '',
    Buffer.from(contents).toString('base64').replace(/.{76}/g, '$&\r\n'),
  ]
  const lines = [
    'From: =?utf-8?Q?Kanzlei_Z=C3=BCrich?= <counsel@example.invalid>',
    'To: tenant@example.invalid',
    'Date: Mon, 2 Mar 2026 10:00:00 +0100',
    `Subject: =?utf-8?B?${Buffer.from(subject).toString('base64')}?=`,
    'MIME-Version: 1.0',
    `Content-Type: multipart/mixed; boundary="${boundary.slice(2)}"`,
    '',
    ...part([`Content-Type: ${type}`], body),
    ...Object.entries(attached).flatMap(([name, contents]) =>
      part(
        name.startsWith('cid:')
          ? ['Content-Type: image/png', `Content-ID: <${name.slice(4)}>`]
          : ['Content-Type: application/octet-stream', `Content-Disposition: attachment; filename="${name}"`],
        contents,
      ),
    ),
    `${boundary}--`,
  ]
  return Buffer.from(lines.join('\r\n'))
}

const FAR = 'https://example.invalid'

/** A mail that tries every usual way to run something or to call home. */
export const HOSTILE_HTML = `<html><head><title>Unseen</title><base href="${FAR}/"><meta http-equiv="refresh" content="0;url=${FAR}">
<link rel="stylesheet" href="${FAR}/a.css"><style>p { background: url(${FAR}/b.png) }</style></head>
<body onload="document.title = 'ran'"><script>document.title = 'ran'</script>
<p style="background: url(${FAR}/c.png)">Please <b>sign</b> the
  <a href="javascript:document.title = 'ran'">enclosed</a> <a href="${FAR}/d">lease</a>.</p>
<img src="${FAR}/e.png" alt="Tracker" onerror="document.title = 'ran'"><img src="cid:logo" alt="Logo">
<iframe src="${FAR}/f"></iframe><svg onload="document.title = 'ran'"><image href="${FAR}/g.png"/></svg>
<form action="${FAR}/h"><input autofocus onfocus="document.title = 'ran'"></form><video src="${FAR}/i.webm" autoplay></video>
<table background="${FAR}/j.png"><tr><td>Deposit</td><td>5,550</td></tr></table></body></html>`

export function officeDocuments() {
  const earlier = mail({
    subject: 'Viewing',
    body: 'The keys are with the caretaker.',
    attached: { 'Fees.xlsx': written('ledger.xlsx') },
  })
  return {
    'Agreement.docx': written('agreement.docx'),
    'Agreement.pdf': written('agreement.pdf'),
    'Archive.zip': Buffer.from(
      zipSync({ '2025/Minutes.txt': Buffer.from('Minutes'), '../<b>Odd</b>.exe': Buffer.alloc(5000) }),
    ),
    'Ledger.csv': written('ledger.csv'),
    'Ledger.xlsx': written('ledger.xlsx'),
    'Letter.eml': mail({
      subject: 'Lease for the café',
      type: 'text/html; charset=utf-8',
      body: HOSTILE_HTML,
      attached: {
        'cid:logo': barChart([0.4, 0.9]),
        'Signed.pdf': written('agreement.pdf'),
        'Earlier.eml': earlier,
      },
    }),
  }
}
