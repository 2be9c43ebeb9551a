import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'vite'

/** A build step: puts the fonts, character maps and decoders that PDF.js loads by name under `/pdfjs`. */
export function pdfAssets(root: string): Plugin {
  const library = join(root, 'node_modules', 'pdfjs-dist')
  return {
    name: 'pdf-assets',
    generateBundle() {
      for (const folder of ['cmaps', 'standard_fonts', 'wasm']) {
        // The content security policy allows no WebAssembly, so the decoders run as plain scripts.
        for (const name of readdirSync(join(library, folder)).filter((name) => !name.endsWith('.wasm'))) {
          const source = readFileSync(join(library, folder, name))
          this.emitFile({ type: 'asset', fileName: `pdfjs/${folder}/${name}`, source })
        }
      }
    },
  }
}
