/** Checking, planning and drawing a policy document, with no vault. */
export { compilePolicy } from '../plan/compile.ts'
export { planToDot } from '../plan/dot.ts'
export { planPolicy } from '../plan/plan.ts'
