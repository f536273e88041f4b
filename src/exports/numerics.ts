export type { Integrator, TrialStep } from '../numerics/integrator';
export { soft } from '../numerics/soft';
export { Timeseries } from '../numerics/timeseries';
