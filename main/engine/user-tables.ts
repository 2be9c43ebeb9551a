/** Reading tables of users. It stands apart from `input.ts`, since its spreadsheet libraries are slow to load. */
export { MAX_TABLE_BYTES, parseUserTable, readUserTable } from '../input/user-table.ts'
