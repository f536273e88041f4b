// Every name here is kept for good, so each is listed by hand.

export type { ErrorCode, WarningCode } from './errors/codes';
export type { Warning, WarningHandler } from './errors/warnings';
export { WiretrixError } from './errors/wiretrix-error';

export { SignalBox, WireBox } from './signals/boxes';
export { Condition } from './signals/condition';
export type { ConditionArgs } from './signals/condition';
export { SignalContainer, WireContainer } from './signals/containers';
export {
  getSignalBox,
  getWireBox,
  signalBox,
  signalContainer,
  wireBox,
  wireContainer,
} from './signals/process-wide';
export { Signal } from './signals/signal';
export type { ConnectOptions, SignalOptions } from './signals/signal';
export { Wire } from './signals/wire';
export type { WireConnectOptions, WireOptions } from './signals/wire';

export { getContainer, NameSpace } from './params/container/name-space';
export { ParamContainer } from './params/container/param-container';
export type { ParamValues, SetOptions, SourceOptions } from './params/container/param-container';
export type { ParamTrace } from './params/container/usage';
export { View } from './params/view/view';
export type { ViewOptions } from './params/view/view';

export * from './exports/injection';
export * from './exports/model';
export * from './exports/solve';
export * from './exports/numerics';
export * from './exports/fitting';
export * from './exports/files';
export * from './exports/automation';
