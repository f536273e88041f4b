export type { ErrorCode } from './errors/codes';
export { WiretrixError } from './errors/wiretrix-error';
