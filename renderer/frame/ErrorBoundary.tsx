import { TriangleAlert } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { messageOf } from '../lib/messages.ts'
import { Button } from '../ui/Button.tsx'
import { EmptyState } from '../ui/Layout.tsx'

interface State {
  failure: string | null
}

/** A screen that fails to draw leaves the rest of the window, and Lock, working. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { failure: null }

  static getDerivedStateFromError(error: unknown): State {
    return { failure: messageOf(error) }
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children
    return (
      <EmptyState
        icon={TriangleAlert}
        title="This screen could not be shown"
        description={this.state.failure}
        actions={<Button onPress={() => this.setState({ failure: null })}>Try again</Button>}
      />
    )
  }
}
