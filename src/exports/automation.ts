export { Automator } from '../automation/automator';
export type {
  AutomatorHooks,
  AutomatorOptions,
  AutomatorRunOptions,
  Label,
} from '../automation/automator';
export { readParams, writeParams } from '../automation/param-files';
export { registerVectorStyle } from '../automation/vector-styles';
export type { LazySteps, VectorSetup, VectorStep } from '../automation/vector-styles';
export { defineModel } from '../model-file/define-model';
export type { Model, ModelRun } from '../model-file/define-model';
