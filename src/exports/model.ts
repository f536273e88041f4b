export { BasePartial } from '../solver/base-partial';
export { cached } from '../solver/decorators/cached';
export { output } from '../solver/decorators/output';
export { partial } from '../solver/decorators/partial';
export { variable } from '../solver/decorators/variable';
export { when } from '../solver/decorators/when';
export type { State } from '../solver/model/state';
