import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundleForPage } from '../../app/page/build.ts'
import { ROOT } from '../support/cli-setup.ts'

/** Writes a page that has only `inside.ts` and a file input, and returns its path. */
export async function writeBarePage(folder: string) {
  const { script } = await bundleForPage(ROOT, join(import.meta.dirname, 'inside.ts'), 'iife')
  const head = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">'
  writeFileSync(
    join(folder, 'bare.html'),
    `${head}<input type="file" multiple>Open your files<script>${script}</script>`,
  )
  return join(folder, 'bare.html')
}
