/** What kind of fault a `WiretrixError` reports. Codes are stable; messages may improve. */
export type ErrorCode =
  // Any call
  | 'INVALID_ARGUMENT'
  | 'UNKNOWN_OPTION'
  | 'UNKNOWN_NAME'
  | 'DUPLICATE_NAME'
  | 'LIMIT_EXCEEDED'
  // Signals and wires
  | 'NO_RECEIVER'
  | 'TOO_MANY_RECEIVERS'
  // Parameters
  | 'UNKNOWN_PARAMETER'
  | 'AMBIGUOUS_PARAMETER'
  | 'INVALID_PARAMETER'
  | 'KEY_CONFLICT'
  // Injection
  | 'INVALID_DECORATOR'
  | 'NOT_WIRED'
  | 'MISSING_TYPE_INFO'
  | 'UNKNOWN_TOKEN'
  | 'DEPENDENCY_CYCLE'
  | 'CAPTIVE_DEPENDENCY'
  | 'INVALID_SCOPE'
  | 'SCOPE_DISPOSED'
  | 'DISPOSAL_FAILED'
  // Partials
  | 'UNKNOWN_VARIABLE'
  | 'DUPLICATE_VARIABLE'
  | 'INVALID_VARIABLE'
  | 'INVALID_DERIVATIVE'
  | 'INVALID_PARTIAL'
  // Solving and fitting
  | 'NOT_FINITE'
  | 'STEP_TOO_SMALL'
  | 'TOO_MANY_STEPS'
  | 'EVENT_PILE_UP'
  | 'ALGEBRAIC_UNSOLVED'
  | 'ALGEBRAIC_UNDETERMINED'
  | 'NO_STEADY_STATE'
  | 'FIT_FAILED'
  // Files
  | 'FILE_UNREADABLE'
  | 'FILE_UNWRITABLE'
  | 'FILE_INVALID'
  | 'NEEDS_NODE'
  // Models and sweeps
  | 'INVALID_MODEL'
  | 'INVALID_SWEEP'
  | 'RESULTS_MISMATCH'
  | 'RESULTS_IN_USE'
  | 'RESULTS_INVALID'
  | 'WORKER_FAILED'
  | 'MISSING_PACKAGE'
  | 'REDIS_UNAVAILABLE';

/** What kind of slip a `Warning` reports. Codes are stable; messages may improve. */
export type WarningCode =
  // Parameters
  | 'TEXT_PARAMETER'
  | 'UNREAD_PARAMETER'
  | 'TEXT_REPLACES_VALUE'
  | 'OVERLAPPING_CONTEXTS'
  // Signals and injection
  | 'UNAWAITED_RECEIVER'
  | 'SINGLETON_IGNORES_SCOPE'
  | 'PROMISE_INJECTED'
  | 'NOT_STARTED'
  | 'PROPERTY_NOT_INJECTED'
  | 'MISSING_DEPENDENCY'
  | 'SECOND_COPY'
  | 'UNSUPPORTED_TSYRINGE'
  // Models
  | 'UNREPEATABLE_RATES'
  | 'STEP_ASSIGNS'
  | 'NO_RATE'
  | 'GUARD_NEVER_ARMED'
  | 'FIELD_CARRIED_OVER'
  | 'INCOMPLETE_CONTINUATION'
  // Tables and fits
  | 'DOUBTFUL_SEPARATOR'
  | 'DOUBTFUL_TIME'
  | 'DOUBTFUL_VALUE'
  | 'DOUBTFUL_FIT';
