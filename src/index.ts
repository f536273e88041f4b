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

export { fnReceive, fnSupply } from './injection/connect-function';
export type { SubsystemOptions } from './injection/decorators/class-decorator';
export { receive, supply } from './injection/decorators/connection';
export type { Lifetime } from './injection/decorators/marks';
export { onStart } from './injection/decorators/on-start';
export { params } from './injection/decorators/params';
export type { ParamsOptions } from './injection/decorators/params';
export type { TargetOptions } from './injection/decorators/targets';
export { wired } from './injection/decorators/wired';
export type { WiredOptions } from './injection/decorators/wired';
export { signalKey, wireKey } from './injection/keys';
export type { KeyOptions, SignalKey, WireKey } from './injection/keys';
export { injected } from './injection/resolve/injected';
export type { InjectedOptions } from './injection/resolve/injected';
export { Wired } from './injection/resolve/wrapper';
export { createScope } from './injection/scope/create-scope';
export type { ScopeOptions } from './injection/scope/create-scope';
export type { ScopeDescription } from './injection/scope/describe';
export { toMermaid } from './injection/scope/mermaid';
export { Scope, scopeOf } from './injection/scope/scope';
export type { AddOptions } from './injection/scope/scope';
export { startScope } from './injection/scope/start-scope';
export type { StartOptions } from './injection/scope/start-scope';
export { container, inject, injectable } from './injection/tsyringe/container';

export { BasePartial } from './solver/base-partial';
export { algebraic, type AlgebraicOptions } from './solver/decorators/algebraic';
export { at, type AtOptions } from './solver/decorators/at';
export { beforeStep, type BeforeStepOptions } from './solver/decorators/before-step';
export { cached } from './solver/decorators/cached';
export { discrete, type DiscreteOptions } from './solver/decorators/discrete';
export { every, type EveryOptions } from './solver/decorators/every';
export { output, type OutputOptions } from './solver/decorators/output';
export { partial, type PartialOptions } from './solver/decorators/partial';
export { variable, type VariableOptions } from './solver/decorators/variable';
export { when, type WhenOptions } from './solver/decorators/when';
export type { State } from './solver/model/state';

export { simulate } from './solver/simulate';
export type { Simulation } from './solver/solve/simulation';
export { type FiredEvent, Solution } from './solver/solve/solution';
export { SolveError } from './solver/solve/solve-error';
export type { SimulateOptions, SolveOptions } from './solver/solve/solve-options';
export { Solver } from './solver/solver';
export type { SteadyStateOptions } from './solver/solve/steady-state';

export type { Integrator, TrialStep } from './numerics/integrator';
export { soft } from './numerics/soft';
export { Timeseries } from './numerics/timeseries';

export { fit } from './fitting/fit';
export type {
  FitBounds,
  FitData,
  FitExperiment,
  FitExperimentsOptions,
  FitOptions,
  FitSigma,
  FitVary,
} from './fitting/options';
export type { FitBand, FitBandOptions, FitResult, FullFitResult } from './fitting/result';

export { readTable } from './files/csv/table';
export type { Table, TableOptions } from './files/csv/table';

export { Automator } from './automation/automator';
export type {
  AutomatorHooks,
  AutomatorOptions,
  AutomatorRunOptions,
  Label,
} from './automation/automator';
export { readParams, writeParams } from './automation/param-files';
export { registerVectorStyle } from './automation/vector-styles';
export type { LazySteps, VectorSetup, VectorStep } from './automation/vector-styles';
export { defineModel } from './model-file/define-model';
export type { Model, ModelRun } from './model-file/define-model';
