/** The page once the words were right: the app's Files screen, under a bar of its own. */
import { CircleHelp, Lock } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import help from '../../docs/received.md?raw'
import type { Picked } from '../../main/engine/browser.ts'
import { ErrorBoundary } from '../../renderer/frame/ErrorBoundary.tsx'
import { LabelLooksProvider } from '../../renderer/frame/LabelLooksProvider.tsx'
import { wordsOf } from '../../renderer/frame/notice-words.ts'
import { SummaryDialog } from '../../renderer/frame/SummaryDialog.tsx'
import { Toasts } from '../../renderer/frame/Toasts.tsx'
import { api } from '../../renderer/lib/api.ts'
import { useVault } from '../../renderer/lib/app-state.ts'
import { isDialogOpen } from '../../renderer/lib/dialogs.ts'
import { useQuery } from '../../renderer/lib/query.ts'
import { FilesScreen } from '../../renderer/screens/files/FilesScreen.tsx'
import { HelpDialog } from '../../renderer/screens/help/HelpDialog.tsx'
import { ReplyDialog } from '../../renderer/screens/replies/ReplyDialog.tsx'
import { Banner } from '../../renderer/ui/Banner.tsx'
import { Button } from '../../renderer/ui/Button.tsx'
import { Logo } from '../../renderer/ui/Layout.tsx'
import { TaskBar } from '../../renderer/ui/TaskBar.tsx'
import { takeChosen, useDropped } from './picking.ts'
import { save, saveAttachment, saveReply } from './saving.ts'

export function Reading(): ReactNode {
  const { name, user = '' } = useVault()
  const { data: notices = [] } = useQuery(() => api.vaults.notices())
  const [outgoing, setOutgoing] = useState<Picked[]>([])
  const [isHelping, setHelping] = useState(false)
  const input = useRef<HTMLInputElement>(null)
  useDropped(async (picked) => isDialogOpen() || setOutgoing(await picked))
  return (
    <div className="frame">
      <header className="page-bar row">
        <Logo size={32} />
        <div className="grow">
          <strong className="truncate">{name}</strong>
          <span className="hint truncate">Reading as {user}</span>
        </div>
        <Button variant="quiet" icon={CircleHelp} onPress={() => setHelping(true)}>
          Help
        </Button>
        <Button variant="quiet" icon={Lock} onPress={() => location.reload()}>
          Close
        </Button>
      </header>
      <div className="workspace">
        <main>
          <div className="notices">
            {notices.map(wordsOf).map(({ tone, text }) => (
              <Banner key={text} tone={tone}>
                {text}
              </Banner>
            ))}
          </div>
          <ErrorBoundary>
            <LabelLooksProvider>
              <FilesScreen page={{ save, saveAttachment, chooseReply: () => input.current?.click() }} />
            </LabelLooksProvider>
          </ErrorBoundary>
          <input
            ref={input}
            type="file"
            multiple
            hidden
            aria-label="Files to send back"
            onChange={({ target }) => setOutgoing(takeChosen(target))}
          />
        </main>
      </div>
      {outgoing.length > 0 && (
        <ReplyDialog
          names={outgoing.map(({ path }) => path)}
          onSubmit={() => saveReply(user, outgoing)}
          onClose={() => setOutgoing([])}
        />
      )}
      {isHelping && <HelpDialog pages={{ help }} pictures={{}} onClose={() => setHelping(false)} />}
      <TaskBar />
      <SummaryDialog />
      <Toasts />
    </div>
  )
}
