import type { ErrorCode } from '../../errors/codes';
import { grouped, quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Cause } from '../../numerics/breakdown';
import type { Integrator } from '../../numerics/integrator';
import { MOST_NUMBERS } from '../../numerics/problem';
import type { FlatModel } from '../flat-model';

type MethodFault = Extract<Cause, { kind: `algebraic ${string}` | 'matrix too large' }>;

const MOST_NAMES = 8;

/** Refuses a method that cannot hold the residuals of algebraic variables at zero. */
export function checkMethodSuits(model: FlatModel, method: string | Integrator): void {
  if (method === 'auto' || method === 'radau' || method === 'bdf') return;
  const algebraic = model.variables.find((variable) => variable.algebraic);
  if (!algebraic) return;
  const which = typeof method === 'string' ? `The method '${method}'` : 'An Integrator';
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${which} cannot solve for the algebraic variable ${quote(algebraic.name)}. Use the method 'auto', 'radau' or 'bdf'.`,
  );
}

export function isMethodFault(cause: Cause): cause is MethodFault {
  return cause.kind === 'matrix too large' || cause.kind.startsWith('algebraic ');
}

/** Why the implicit equations of a model cannot be solved, in its own names. */
export function explainMethodFault(
  cause: MethodFault,
  { names }: FlatModel,
  t: number,
): [code: ErrorCode, message: string] {
  switch (cause.kind) {
    case 'algebraic unsolved':
      return [
        'ALGEBRAIC_UNSOLVED',
        `No value of the algebraic variable ${quote(names[cause.element])} was found that makes its residual zero at t = ${t}. There may be none; if there is, give a nearer guess.`,
      ];
    case 'algebraic undetermined': {
      const { elements } = cause;
      const listed = elements.slice(0, MOST_NAMES).map((element) => quote(names[element]));
      const more = elements.length > MOST_NAMES ? ` and ${elements.length - MOST_NAMES} more` : '';
      return [
        'ALGEBRAIC_UNDETERMINED',
        `The residuals do not determine the algebraic ${elements.length > 1 ? 'variables' : 'variable'} ${listed.join(', ')}${more} at t = ${t}. If a constraint reads no algebraic variable, the index is above 1: differentiate the constraint until it does. Otherwise a residual is missing, repeats the others, or is the value and not its error.`,
      ];
    }
    case 'matrix too large':
      return [
        'LIMIT_EXCEEDED',
        `At t = ${t} the solver needs a Jacobian, as for any stiff model, but its matrices for ${grouped(names.length)} values would pass the limit of ${grouped(MOST_NUMBERS)} numbers: too many rates depend on too many values. Keep a total that many of them read in an @algebraic variable, or give a narrow "bandwidth" that holds the strong dependences.`,
      ];
  }
}
