/** Access reports as CSV. */
export { accessReportCsv, fileAccessCsv } from '../policy/csv.ts'
