/** Reading tables of users. It stands apart from `input.ts`, since its spreadsheet libraries are slow to load. */
export { MAX_TABLE_BYTES, reviewUserTable } from '../tables/user-table.ts'
