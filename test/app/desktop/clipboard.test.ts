/** Neither system can run here, so this checks what Electron is asked to write. */
import { expect, onTestFinished, test, vi } from 'vitest'
import { copyText } from '../../../app/desktop/clipboard.ts'

const clipboard = vi.hoisted(() => ({ write: vi.fn(), writeText: vi.fn() }))
vi.mock('electron', () => ({
  clipboard,
  ClipboardItem: function (items) {
    return items
  },
}))

test.each([
  ['win32', 'ExcludeClipboardContentFromMonitorProcessing'],
  ['darwin', 'org.nspasteboard.ConcealedType'],
])('on %s a secret is marked in the same write, and other text is not', async (platform, format) => {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  onTestFinished(() => spy.mockRestore())
  await copyText('secret words', true)
  await copyText('a path', false)
  expect(clipboard.write).toHaveBeenLastCalledWith([
    expect.objectContaining({
      'text/plain': 'secret words',
      [`electron application/osclipboard;format="${format}"`]: expect.any(Blob),
    }),
  ])
  expect(clipboard.writeText.mock.calls.flat()).not.toContain('secret words')
})
