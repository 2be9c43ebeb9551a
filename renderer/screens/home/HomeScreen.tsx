import {
  FlaskConical,
  FolderOpen,
  KeyRound,
  LifeBuoy,
  LoaderCircle,
  type LucideIcon,
  Plus,
} from 'lucide-react'
import type { ReactNode } from 'react'
import { Button as AriaButton } from 'react-aria-components'
import { useAction } from '../../lib/action.ts'
import { api } from '../../lib/api.ts'
import { useAppState } from '../../lib/app-state.ts'
import { sendCommand } from '../../lib/commands.ts'
import { ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Loading, Logo } from '../../ui/Layout.tsx'
import { KnownVaults, useKnownVaults } from './KnownVaults.tsx'
import './home.css'

interface WayInProps {
  icon: LucideIcon
  title: string
  description: string
  pending?: boolean
  onPress: () => unknown
}

function WayIn({ icon: Icon, title, description, pending, onPress }: WayInProps): ReactNode {
  return (
    <AriaButton className="card way-in" onPress={onPress}>
      <span className="emblem">
        {pending ? <LoaderCircle className="spin" aria-hidden /> : <Icon aria-hidden />}
      </span>
      <strong>{title}</strong>
      <span className="muted">{description}</span>
    </AriaButton>
  )
}

export function HomeScreen(): ReactNode {
  const { data: vaults = [], loading, error } = useKnownVaults()
  const sample = useAction()
  const { isGuest } = useAppState()
  if (loading) return <Loading />
  const first = vaults.length === 0
  return (
    <div className="home stack" data-first={first || undefined}>
      <header>
        <Logo size={first ? 56 : 36} />
        <h1>{first ? 'How would you like to start?' : 'Your vaults'}</h1>
        {first && (
          <p className="muted">
            A vault is a folder of encrypted files, in which each person opens only what is meant for them.
          </p>
        )}
      </header>
      <ErrorMessage error={error ?? sample.error} />
      {!first && <KnownVaults vaults={vaults} />}
      <div className="ways-in">
        <WayIn
          icon={Plus}
          title="Create a vault"
          description="Encrypt your files and decide who reads which."
          onPress={() => sendCommand('new-vault')}
        />
        <WayIn
          icon={KeyRound}
          title="Open a bundle I was given"
          description="A bundle is a small file with your keys, ending in .kgbundle."
          onPress={() => sendCommand('open-bundle')}
        />
        <WayIn
          icon={FlaskConical}
          title="Try a sample"
          description="Look around a small office with files and people."
          pending={sample.pending}
          onPress={() => (isGuest ? sendCommand('remember') : sample.run(() => api.vaults.openSample()))}
        />
      </div>
      <footer className="row">
        <Button variant="quiet" icon={FolderOpen} onPress={() => sendCommand('open-vault')}>
          Open a vault folder…
        </Button>
        <Button variant="quiet" icon={LifeBuoy} onPress={() => sendCommand('recover')}>
          Recover with a phrase…
        </Button>
      </footer>
    </div>
  )
}
