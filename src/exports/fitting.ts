export { fit } from '../fitting/fit';
export type {
  FitBounds,
  FitData,
  FitExperiment,
  FitExperimentsOptions,
  FitOptions,
  FitSigma,
  FitVary,
} from '../fitting/options';
export type { FitBand, FitBandOptions, FitResult, FullFitResult } from '../fitting/result';
