export type { ErrorCode } from './errors/codes';
export { WiretrixError } from './errors/wiretrix-error';

export { getContainer, NameSpace } from './params/name-space';
export { ParamContainer } from './params/param-container';
export type { ParamValues, SetOptions, SourceOptions } from './params/param-container';
export type { ParamTrace } from './params/usage';
export { View } from './params/view';
export type { ViewOptions } from './params/view';
