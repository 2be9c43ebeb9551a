/** A build step: makes the reader's page, one file with nothing outside it. The same sources give the same bytes. */
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { zipSync } from 'fflate'
import { build, type InlineConfig, type Plugin, type Rolldown } from 'vite'
import { PAGE_MARK } from '../../shared/page.ts'

const MAX_BYTES = 6_000_000
const LICENCES = 'licences.md'
const PDF_FILES = { cmaps: /\.bcmap$/, standard_fonts: /\.(pfb|ttf)$/, wasm: /^(openjpeg|jbig2)\.wasm$/ }

/** Gives the one script, the styles and the licences of what they hold. */
export async function bundleForPage(
  root: string,
  input: string,
  format: 'es' | 'iife',
): Promise<{ script: string; styles: string; licences: string }> {
  const config: InlineConfig = {
    configFile: false,
    root,
    publicDir: false,
    logLevel: 'error',
    plugins: [
      react(),
      { name: 'no-node', enforce: 'pre', resolveId: (id, from) => void refuseNode(id, from) },
    ],
    define: { 'process.env.NODE_ENV': '"production"' },
    resolve: { conditions: ['page', 'module', 'browser', 'production'] },
    build: {
      write: false,
      target: ['chrome114', 'firefox119', 'safari17'],
      assetsInlineLimit: () => true,
      cssCodeSplit: false,
      cssMinify: 'lightningcss',
      modulePreload: false,
      license: { fileName: LICENCES },
      rolldownOptions: { input, output: { format, codeSplitting: false } },
    },
  }
  const { output } = (await build(config)) as Rolldown.RolldownOutput
  const asset = (ending: string): string =>
    output
      .map((item) => (item.type === 'asset' && item.fileName.endsWith(ending) ? item.source : ''))
      .join('')
  // The HTML parser would end the script early, or change these characters and with them its hash.
  const script = output[0].code
    .replace(/<(?=\/script|!--)/gi, '\\x3c')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '\\x00')
  return { script, styles: asset('.css'), licences: asset(LICENCES) }
}

function refuseNode(id: string, from = ''): void {
  if (id.startsWith('node:') && !from.includes('node_modules'))
    throw new Error(`${from} imports ${id}, which a browser lacks.`)
}

/** The workers' script, and PDF.js's fonts, character maps and decoders, as a zip in Base64; and their licences. */
async function pdfFiles(root: string): Promise<{ zip: string; licences: string }> {
  const library = join(root, 'node_modules', 'pdfjs-dist')
  // Chromium starts no module worker on a `file:` page.
  const worker = await bundleForPage(root, join(root, 'main', 'browser', 'parser.ts'), 'iife')
  const files: Record<string, Uint8Array> = { 'worker.js': Buffer.from(worker.script) }
  let { licences } = worker
  for (const [folder, wanted] of Object.entries(PDF_FILES)) {
    for (const name of readdirSync(join(library, folder)).sort()) {
      if (wanted.test(name)) files[name] = readFileSync(join(library, folder, name))
      if (name.startsWith('LICENSE'))
        licences += `\n## ${folder}/${name}\n\n${readFileSync(join(library, folder, name), 'utf8')}`
    }
  }
  // A zip's dates are in local time, so this one is the same in every zone.
  return { zip: Buffer.from(zipSync(files, { mtime: new Date(2000, 0, 1) })).toString('base64'), licences }
}

export async function buildPage(root: string): Promise<string> {
  const [app, pdf] = [
    await bundleForPage(root, join(root, 'app', 'page', 'main.tsx'), 'es'),
    await pdfFiles(root),
  ]
  const { script } = app
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}' 'wasm-unsafe-eval'`,
    "style-src 'unsafe-inline'",
    'font-src data:',
    'img-src data: blob:',
    'media-src blob:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ]
  const page = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    PAGE_MARK,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>Open your files</title>',
    '<link rel="icon" href="data:,">',
    `<style>${app.styles}</style>`,
    '<div id="root"><p style="margin: 2em">If nothing else appears, open this file in a current Chrome, Edge or Firefox, with scripts allowed.</p></div>',
    `<script type="module">${script}</script>`,
    `<script type="text/plain" id="pdf-files">${pdf.zip}</script>`,
    `<!--\n${(app.licences + pdf.licences).replace(/--+!?>|<!--/g, '')}\n-->`,
    '',
  ].join('\n')
  if (Buffer.byteLength(page) > MAX_BYTES) throw new Error("The reader's page is larger than 6 MB.")
  return page
}

export function readerPage(root: string): Plugin {
  return {
    name: 'reader-page',
    async generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'page.html', source: await buildPage(root) })
    },
  }
}
