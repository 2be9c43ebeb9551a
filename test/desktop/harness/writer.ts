/** LibreOffice Writer, driven by a macro. It keeps a lock file beside a document, and saves by renaming. */
import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'

const MODULE = `<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Append(url, words)
  doc = StarDesktop.loadComponentFromURL(url, "_blank", 0, Array())
  doc.Text.insertString(doc.Text.End, words, False)
  doc.store()
  Wait 1500
  doc.close(True)
  StarDesktop.terminate()
End Sub
</script:module>`

export async function writer(dir: string) {
  const profile = join(dir, 'libreoffice')
  const run = (...args: string[]) =>
    promisify(execFile)(
      'soffice',
      [`-env:UserInstallation=${pathToFileURL(profile)}`, '--headless', ...args],
      { timeout: 90_000 },
    )
  await run('--terminate_after_init')
  writeFileSync(join(profile, 'user', 'basic', 'Standard', 'Module1.xba'), MODULE)
  return {
    convert: (file: string, format: string, folder: string) =>
      run('--convert-to', format, '--outdir', folder, file),
    append: (file: string, words: string) =>
      run(`macro:///Standard.Module1.Append("${pathToFileURL(file)}","${words}")`),
  }
}
