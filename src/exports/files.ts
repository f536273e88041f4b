export { readTable } from '../files/csv/table';
export type { Table, TableOptions } from '../files/csv/table';
