import { inspect } from 'node:util';
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Scope } from '../../injection/scope/scope';
import { checkParams } from '../../params/checks';
import { ParamContainer } from '../../params/container/param-container';
import { Solver } from '../../solver/solver';
import type { Model } from '../../model-file/define-model';
import { modelScope } from '../../model-file/model-scope';
import { fromExactJson } from '../results/exact-json';
import {
  failure,
  isFailure,
  isObject,
  type Outcome,
  type Run,
  success,
} from '../results/run-record';
import { decodeParams } from '../sent-params';
import type { StrayWork } from './stray-work';

/** Makes runs of one model, each in a scope and with parameters of its own. */
export class Runner {
  /** For this batch, as in `BatchEnd`. */
  readonly reads = new Map<string, boolean>();
  private base = new ParamContainer();
  private encodedBase?: string;

  constructor(
    private readonly model: Model,
    private readonly strayWork: StrayWork,
    private readonly onThrow: (error: unknown) => void,
  ) {}

  startBatch(params: string): void {
    if (params !== this.encodedBase) this.base = decodeParams(params);
    this.encodedBase = params;
    this.reads.clear();
  }

  /** Never rejects: whatever goes wrong is the run's outcome. */
  async run(encoded: string): Promise<Outcome> {
    const run = fromExactJson(encoded) as Run;
    let scope: Scope | undefined;
    let outcome: Outcome;
    try {
      outcome = await this.strayWork.watch(run.index, async () => {
        const params = this.base.copy();
        params.dset(run.values, { source: `sweep step ${run.index}` });
        scope = await modelScope(this.model, params);
        if (run.method === 'solve') return this.solve(scope, Object.keys(run.values));
        return this.call(scope, run);
      });
    } catch (error) {
      this.onThrow(error);
      outcome = failure(describe(error));
    }
    try {
      await scope?.dispose();
    } catch (error) {
      if (!isFailure(outcome)) outcome = failure(describe(error));
    }
    return outcome;
  }

  private async solve(scope: Scope, swept: string[]): Promise<Outcome> {
    const { solve, measure } = this.model;
    const solution = scope.resolve(Solver).solve(solve!);
    const result = await Promise.resolve(measure ? measure(solution, scope) : solution.final);
    for (const key of swept) {
      this.reads.set(key, this.reads.get(key) || scope.params.log.wasRead(key));
    }
    return success(checked(result, "The model's measure"));
  }

  private async call(scope: Scope, run: Run): Promise<Outcome> {
    const { method } = run;
    // A method may run for its effects alone, and return nothing.
    const result = (await this.model.methods![method](scope, run)) ?? {};
    // A solve makes this check by itself, but a method need not solve.
    checkParams(scope.params, undefined);
    return success(checked(result, `The method "${method}"`));
  }
}

function checked(result: unknown, who: string): object {
  if (isObject(result) && !ArrayBuffer.isView(result)) return result as object;
  throw new WiretrixError(
    'INVALID_MODEL',
    `${who} returned ${show(result)}. Return the measures by name, as in { peak: 1.5 }.`,
  );
}

/** Has no stack, whose paths would differ from machine to machine. */
function describe(thrown: unknown): string {
  if (thrown instanceof Error) return String(thrown.message || thrown.name);
  return typeof thrown === 'string' && thrown !== '' ? thrown : `The run threw ${inspect(thrown)}.`;
}
