import type { Task } from '../../../main/engine/api.ts'
import type { Contract, ReceivedBy, ResultOf } from '../../../shared/ipc/contract.ts'
import type { Desktop } from '../desktop.ts'
import type { Grants } from '../grants.ts'
import type { State } from '../state.ts'

export interface Context {
  desktop: Desktop
  /** `state.session` and `state.vault` throw when the app is locked or no vault is open. */
  state: State
  grants: Grants
  /** Pass it to the engine, and the page gets progress and Cancel. */
  task: Task
}

/** One function for each method of a group. The input has been validated. */
export type Handlers<Group extends keyof Contract> = {
  [Name in keyof Contract[Group]]: (
    input: ReceivedBy<Contract[Group][Name]>,
    context: Context,
  ) => ResultOf<Contract[Group][Name]> | Promise<ResultOf<Contract[Group][Name]>>
}
