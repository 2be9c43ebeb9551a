import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import * as Aria from 'react-aria-components'
import { useAction } from '../lib/action.ts'
import { useDialogPresence } from '../lib/dialogs.ts'
import { ErrorMessage } from './Banner.tsx'
import { Button } from './Button.tsx'
import { TaskBar } from './TaskBar.tsx'

interface DialogProps {
  title: string
  /** Without it, neither Escape nor a corner button closes the dialog. */
  onClose?: () => void
  size?: 'small' | 'medium' | 'large' | 'full'
  footer?: ReactNode
  /** Makes the dialog a form. */
  onSubmit?: () => void
  children: ReactNode
}

/** Open for as long as it is rendered. It shows running tasks, since it covers the task bar. */
export function Dialog({
  title,
  onClose,
  size = 'small',
  footer,
  onSubmit,
  children,
}: DialogProps): ReactNode {
  useDialogPresence()
  const content = (
    <>
      <div className="dialog-body stack">{children}</div>
      <TaskBar />
      {footer && <div className="dialog-footer">{footer}</div>}
    </>
  )
  return (
    <Aria.ModalOverlay
      className="modal-overlay"
      isOpen
      isKeyboardDismissDisabled={!onClose}
      onOpenChange={onClose}
    >
      <Aria.Modal className={`modal ${size}`}>
        <Aria.Dialog className="dialog">
          <div className="dialog-header">
            <Aria.Heading slot="title">{title}</Aria.Heading>
            {onClose && <Button variant="quiet" size="small" icon={X} aria-label="Close" onPress={onClose} />}
          </div>
          {onSubmit ? (
            <Aria.Form
              className="dialog"
              onSubmit={(event) => {
                event.preventDefault()
                // React would pass it on to the form of a dialog underneath.
                event.stopPropagation()
                onSubmit()
              }}
            >
              {content}
            </Aria.Form>
          ) : (
            content
          )}
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  )
}

interface FormDialogProps extends Omit<DialogProps, 'footer' | 'onSubmit'> {
  onClose: () => void
  submitLabel: string
  danger?: boolean
  canSubmit?: boolean
  /** The dialog closes when this succeeds, unless it gives `false`, and shows the error when it fails. */
  onSubmit: () => unknown
}

export function FormDialog({
  submitLabel,
  danger,
  canSubmit = true,
  onSubmit,
  onClose,
  children,
  ...props
}: FormDialogProps): ReactNode {
  const { run, pending, error } = useAction()
  const submit = async (): Promise<void> => {
    if (canSubmit && (await onSubmit()) !== false) onClose()
  }
  const footer = (
    <>
      {!pending && <Button onPress={onClose}>Cancel</Button>}
      <Button
        type="submit"
        variant={danger ? 'danger' : 'primary'}
        isPending={pending}
        isDisabled={!canSubmit}
      >
        {submitLabel}
      </Button>
    </>
  )
  return (
    <Dialog {...props} footer={footer} onClose={pending ? undefined : onClose} onSubmit={() => run(submit)}>
      {children}
      <ErrorMessage error={error} />
    </Dialog>
  )
}
