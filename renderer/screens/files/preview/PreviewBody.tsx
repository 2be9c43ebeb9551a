import './preview.css'
import { CircleAlert, EyeOff, File, Music } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react'
import type { Preview } from '../../../../shared/ipc/files.ts'
import { api } from '../../../lib/api.ts'
import { messageOf } from '../../../lib/messages.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { EmptyState, Loading } from '../../../ui/Layout.tsx'

const PdfView = lazy(async () => ({ default: (await import('./PdfView.tsx')).PdfView }))

const UNREADABLE = 'It may be damaged, or in a format that only another app can read.'

function TextView({ text, truncated }: { text: string; truncated: boolean }): ReactNode {
  if (text === '') return <EmptyState icon={File} title="This file is empty" />
  return (
    <>
      {truncated && (
        <Banner>
          Only the start of this long file is shown. Open a copy in another app to read all of it.
        </Banner>
      )}
      <pre className="preview-text fill" role="document" aria-label="Contents" tabIndex={0}>
        {text}
      </pre>
    </>
  )
}

export function PreviewBody({
  name,
  path = '',
  version,
}: {
  name: string
  path?: string
  version?: string
}): ReactNode {
  const [preview, setPreview] = useState<Preview>()
  const [failure, setFailure] = useState<string>()
  // Not a query: loading again whenever the window gets the focus would restart a film.
  useEffect(() => {
    api.files
      .preview(version ? { version } : { path })
      .then(setPreview, (error: unknown) => setFailure(messageOf(error)))
  }, [path, version])

  if (failure)
    return <EmptyState icon={CircleAlert} title="This file cannot be shown" description={failure} />
  const onError = (): void => setFailure(UNREADABLE)
  const player = {
    controls: true,
    preload: 'auto',
    controlsList: 'nodownload nofullscreen noremoteplayback',
    'aria-label': name,
    onError,
  }
  switch (preview?.kind) {
    case undefined:
      return <Loading />
    case 'text':
      return <TextView {...preview} />
    case 'image':
      return (
        <img
          className="preview-picture fill"
          src={preview.url}
          alt={name}
          draggable={false}
          onError={onError}
        />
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
          <PdfView
            path={path}
            version={version}
            size={preview.size}
            onFailure={(reason = UNREADABLE) => setFailure(reason)}
          />
        </Suspense>
      )
    case 'none':
      return (
        <EmptyState
          icon={EyeOff}
          title="No preview for this kind of file"
          description="Open a copy of it in another app."
        />
      )
  }
}
