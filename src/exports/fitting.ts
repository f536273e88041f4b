export { fit } from '../fitting/fit';
export type { FitOptions, FitResult } from '../fitting/fit';
