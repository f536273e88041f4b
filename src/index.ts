// Every name here is kept for good, so each is listed by hand.

export type { ErrorCode } from './errors/codes';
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
export { Wire } from './signals/wire';

export { getContainer, NameSpace } from './params/container/name-space';
export { ParamContainer } from './params/container/param-container';
export type { ParamTrace } from './params/container/usage';
export { View } from './params/view/view';

export { fnReceive, fnSupply } from './injection/connect-function';
export { createScope } from './injection/scope/create-scope';
export type { ScopeOptions } from './injection/scope/create-scope';
export { receive, supply } from './injection/decorators/connection';
export { params } from './injection/decorators/params';
export { wired } from './injection/decorators/wired';
export type { ScopeDescription } from './injection/scope/describe';
export { signalKey, wireKey } from './injection/keys';
export type { SignalKey, WireKey } from './injection/keys';
export { toMermaid } from './injection/scope/mermaid';
export { Scope, scopeOf } from './injection/scope/scope';
export { Wired } from './injection/resolve/stand-in';
export { container, inject, injectable } from './injection/tsyringe/container';

export { BasePartial } from './solver/base-partial';
export { cached } from './solver/decorators/cached';
export { output } from './solver/decorators/output';
export { partial } from './solver/decorators/partial';
export { variable } from './solver/decorators/variable';
export { when } from './solver/decorators/when';
export { fit } from './fitting/fit';
export type { FitOptions, FitResult } from './fitting/fit';
export type { State } from './solver/model/state';
export { Solution } from './solver/solve/solution';
export { SolveError } from './solver/solve/solve-error';
export type { SolveOptions } from './solver/solve/solve-options';
export { Solver } from './solver/solver';
export type { SteadyStateOptions } from './solver/solve/steady-state';

export type { Integrator, TrialStep } from './numerics/integrator';
export { soft } from './numerics/soft';
export { Timeseries } from './numerics/timeseries';

export { Automator } from './automation/automator';
export type { AutomatorHooks, Label } from './automation/automator';
export { readParams, writeParams } from './automation/param-files';
export { registerVectorStyle } from './automation/vector-styles';
export type { LazySteps, VectorSetup, VectorStep } from './automation/vector-styles';
export { readTable } from './files/csv/table';

export { defineModel } from './model-file/define-model';
export type { Model, ModelRun } from './model-file/define-model';
