import './preview.css'
import { ArrowLeft, CircleAlert, Download, EyeOff, Music } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useState } from 'react'
import type { Attachment, FileOrVersion, Viewable } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { messageOf, toast } from '../../../lib/messages.ts'
import { useTrial } from '../../../lib/query.ts'
import { Button } from '../../../ui/Button.tsx'
import { DocumentFrame } from '../../../ui/DocumentFrame.tsx'
import { EmptyState, Loading } from '../../../ui/Layout.tsx'
import { TextView, ZipView } from './PlainViews.tsx'
import { MailView, WordView } from './RichView.tsx'
import { SheetsView } from './SheetsView.tsx'

const PdfView = lazy(async () => ({ default: (await import('./PdfView.tsx')).PdfView }))

const UNREADABLE = 'It may be damaged, or in a format that only another app can read.'

interface ContentsProps {
  name: string
  file: Viewable
  onAttachment: (place: number, name: string) => void
}

function Contents({ name, file, onAttachment }: ContentsProps): ReactNode {
  // Not a query: loading again whenever the window gets the focus would restart a film.
  const { data: preview, error } = useTrial((api) => api.files.preview({ file }), file)
  const [fault, setFault] = useState<string>()
  const failure = error ? messageOf(error) : fault
  if (failure)
    return <EmptyState icon={CircleAlert} title="This file cannot be shown" description={failure} />
  if (!preview) return <Loading />

  const onError = (): void => setFault(UNREADABLE)
  const player = {
    controls: true,
    preload: 'auto',
    controlsList: 'nodownload nofullscreen noremoteplayback',
    'aria-label': name,
    onError,
  }
  switch (preview.kind) {
    case 'text':
      return <TextView {...preview} />
    case 'word':
      return <WordView {...preview} />
    case 'sheets':
      return <SheetsView {...preview} />
    case 'mail':
      return <MailView {...preview} onOpen={onAttachment} />
    case 'zip':
      return <ZipView {...preview} />
    case 'image':
      return (
        <DocumentFrame
          canFind={false}
          printed={<img className="printed-page" src={preview.url} alt={name} />}
        >
          <img
            className="preview-picture fill"
            src={preview.url}
            alt={name}
            draggable={false}
            onError={onError}
          />
        </DocumentFrame>
      )
    case 'video':
      return <video className="preview-picture fill" src={preview.url} disablePictureInPicture {...player} />
    case 'audio':
      return (
        <div className="empty">
          <span className="emblem">
            <Music aria-hidden />
          </span>
          <audio src={preview.url} {...player} />
        </div>
      )
    case 'pdf':
      return (
        <Suspense fallback={<Loading />}>
          <PdfView file={file} size={preview.size} onFailure={(reason = UNREADABLE) => setFault(reason)} />
        </Suspense>
      )
    case 'none':
      return (
        <EmptyState
          icon={EyeOff}
          title="No preview for this kind of file"
          description="It needs another app."
        />
      )
  }
}

async function saveInApp(file: Attachment, name: string): Promise<void> {
  const to = await api.app.chooseSave({ title: 'Save the attachment', defaultName: name })
  if (!to) return
  await api.files.saveAttachment({ file, to: to.token })
  toast(`Saved “${to.name}”. It is not encrypted.`)
}

interface Props {
  name: string
  file: FileOrVersion
  saveAttachment?: (file: Attachment, name: string) => Promise<void>
}

/** A file, or one of a mail's attachments in its place. */
export function PreviewBody({ name, file: stored, saveAttachment = saveInApp }: Props): ReactNode {
  const [trail, setTrail] = useState<{ place: number; name: string }[]>([])
  const inside = trail.at(-1)
  const attachment = { mail: stored, attachment: trail.map(({ place }) => place) }
  return (
    <div className="preview framed fill">
      {inside && (
        <div className="row attachment-bar">
          <Button
            variant="quiet"
            size="small"
            icon={ArrowLeft}
            autoFocus
            onPress={() => setTrail(trail.slice(0, -1))}
          >
            Back to the mail
          </Button>
          <strong className="grow truncate">{inside.name}</strong>
          <Button size="small" icon={Download} onPress={() => saveAttachment(attachment, inside.name)}>
            Save attachment
          </Button>
        </div>
      )}
      <Contents
        key={String(attachment.attachment)}
        name={inside?.name ?? name}
        file={inside ? attachment : stored}
        onAttachment={(place, name) => setTrail([...trail, { place, name }])}
      />
    </div>
  )
}
