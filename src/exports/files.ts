export { readTable } from '../files/csv/table';
export type { TableOptions } from '../files/csv/table';
