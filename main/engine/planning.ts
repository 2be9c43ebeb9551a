/** Checking, planning and drawing a policy document, and writing who reads what as CSV. None of it needs a vault. */
export { compilePolicy } from '../plan/compile.ts'
export { planToDot } from '../plan/dot.ts'
export { planPolicy } from '../plan/plan.ts'
export { accessReportCsv, fileAccessCsv } from '../policy/csv.ts'
