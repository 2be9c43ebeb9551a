/** Everything that the page may ask of the main process. */
import type { z } from 'zod'
import { app } from './app.ts'
import { care } from './care.ts'
import { copies } from './copies.ts'
import { files } from './files.ts'
import { history } from './history.ts'
import type { Method } from './method.ts'
import { people } from './people.ts'
import { policy } from './policy.ts'
import { replies } from './replies.ts'
import { vaults } from './vaults.ts'

export const contract = { app, vaults, files, history, policy, people, care, copies, replies }
export type Contract = typeof contract

export type SentTo<M> = M extends Method<infer Schema> ? z.input<Schema> : never
export type ReceivedBy<M> = M extends Method<infer Schema> ? z.output<Schema> : never
export type ResultOf<M> = M extends Method<z.ZodType, infer Result> ? Result : never
