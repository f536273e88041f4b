export { readTable } from '../files/csv/table';
