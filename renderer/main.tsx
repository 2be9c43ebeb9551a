// The shared styles come before those of the screens.
import { start } from './start.ts'

import { App } from './frame/App.tsx'
import { Help } from './frame/Help.tsx'

void start(
  <>
    <App />
    <Help />
  </>,
)
