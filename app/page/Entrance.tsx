/** The page's first screen: the folder or zip, and the seven words. */
import { FileArchive, FolderOpen, type LucideIcon } from 'lucide-react'
import { type InputHTMLAttributes, type ReactNode, useRef, useState } from 'react'
import { type Delivery, type Picked, receive } from '../../main/engine/browser.ts'
import { useAction } from '../../renderer/lib/action.ts'
import { Banner, ErrorMessage } from '../../renderer/ui/Banner.tsx'
import { Button } from '../../renderer/ui/Button.tsx'
import { Select } from '../../renderer/ui/Choice.tsx'
import { PassphraseField } from '../../renderer/ui/Field.tsx'
import { Gate } from '../../renderer/ui/Gate.tsx'
import { KeygroveError } from '../../shared/errors.ts'
import { PAGE_NAME } from '../../shared/page.ts'
import { nameOf } from '../../shared/paths.ts'
import { enter } from './bridge.ts'
import { startWorker } from './pdf-files.ts'
import { takeChosen, useDropped } from './picking.ts'

const ANY = '*'
const NO_VAULT = `There are no encrypted files in that. Choose the folder or zip that “${PAGE_NAME}” came in.`
const NO_BUNDLE =
  'The files are here, but not your bundle, the .kgbundle file that the owner gave you. Choose that too.'

interface ChooserProps extends InputHTMLAttributes<HTMLInputElement> {
  icon: LucideIcon
  label: string
  webkitdirectory?: string
  onPicked: (picked: Picked[]) => unknown
}

function Chooser({ icon: Icon, label, onPicked, ...input }: ChooserProps): ReactNode {
  return (
    <label className="button secondary chooser">
      <Icon aria-hidden />
      {label}
      <input type="file" {...input} onChange={({ target }) => onPicked(takeChosen(target))} />
    </label>
  )
}

/** A bundle joins what was chosen before, and a folder joins a bundle. Otherwise the new choice replaces the old. */
async function joined(before: Found | undefined, picked: Picked[]): Promise<Found> {
  const delivery = await receive(picked, startWorker)
  const lacks = (part: 'vaults' | 'bundles'): boolean =>
    delivery[part].length === 0 && (before?.delivery[part].length ?? 0) > 0
  if (!lacks('vaults') && !lacks('bundles')) return { picked, delivery }
  const kept = lacks('vaults')
    ? before!.picked
    : before!.picked.filter(({ path }) => before!.delivery.bundles.includes(path))
  const both = [...kept, ...picked]
  return { picked: both, delivery: await receive(both, startWorker) }
}

interface Found {
  picked: Picked[]
  delivery: Delivery
}

function lacking({ vaults, bundles }: Delivery): string | undefined {
  return vaults.length === 0 ? NO_VAULT : bundles.length === 0 ? NO_BUNDLE : undefined
}

export function Entrance(): ReactNode {
  const [delivery, setDelivery] = useState<Delivery>()
  const [failure, setFailure] = useState<unknown>()
  const [words, setWords] = useState('')
  const [bundle, setBundle] = useState(ANY)
  const found = useRef<Promise<Found | undefined>>(Promise.resolve(undefined))
  const field = useRef<HTMLInputElement>(null)
  const { run, pending, error } = useAction()
  const [isErrorOld, setIsErrorOld] = useState(false)

  function take(picked: Picked[] | Promise<Picked[]>): void {
    found.current = found.current.then(async (before) => {
      const now = await Promise.resolve(picked)
        .then((files) => joined(before, files))
        .then(
          (next) => (setFailure(undefined), next),
          (cause: unknown) => void setFailure(cause),
        )
      setDelivery(now?.delivery)
      setBundle(ANY)
      setIsErrorOld(true)
      if (now && !lacking(now.delivery)) field.current?.focus()
      return now
    })
  }
  useDropped(take)

  async function open(): Promise<void> {
    const now = (await found.current)?.delivery
    setIsErrorOld(now !== undefined && lacking(now) !== undefined)
    if (!now || lacking(now)) throw new KeygroveError('bad-input', 'Choose the folder or zip first.')
    // Argon2 holds the page still, so the button shows that it is busy before that.
    await new Promise((resolve) => setTimeout(resolve, 20))
    await enter(await now.open(words, bundle === ANY ? undefined : bundle))
  }

  const lack = delivery && lacking(delivery)
  const bundles = delivery?.bundles ?? []
  return (
    <Gate
      title="Open your files"
      description="They are encrypted, and open here in your browser with nothing installed."
      footnote="This page of Keygrove works offline, and stores nothing."
      onSubmit={() => run(open)}
    >
      <div className="field" role="group" aria-labelledby="where">
        <span className="field-label" id="where">
          1. Choose the folder or zip that this page came in, or drop it here
        </span>
        <div className="row wrap">
          <Chooser icon={FolderOpen} label="Choose folder" webkitdirectory="" onPicked={take} />
          <Chooser
            icon={FileArchive}
            label={lack === NO_BUNDLE ? 'Choose bundle' : 'Choose zip'}
            multiple
            onPicked={take}
          />
        </div>
        <span className="hint">Your browser may speak of uploading. Nothing leaves this computer.</span>
      </div>
      {delivery && (
        <Banner tone={lack ? 'warning' : 'success'}>
          {lack ?? `Found the files in “${delivery.vaults[0]!.replace(/\/vault$/, '')}”.`}
        </Banner>
      )}
      {bundles.length > 1 && (
        <Select
          label="Whose bundle"
          options={[{ id: ANY, label: 'Try each' }, ...bundles.map((id) => ({ id, label: nameOf(id) }))]}
          value={bundle}
          onChange={setBundle}
        />
      )}
      <PassphraseField
        label="2. Type the seven words"
        description="The sender gives them to you separately, such as by phone."
        inputRef={field}
        value={words}
        onChange={setWords}
        isRequired
      />
      <ErrorMessage error={failure ?? (isErrorOld ? undefined : error)} />
      <Button type="submit" variant="primary" size="large" isPending={pending}>
        Open
      </Button>
    </Gate>
  )
}
