// The only place that turns text into code.
//
// V8 keeps what it learns about a call or a property per place in the source. A loop that serves
// every class therefore learns nothing, while a copy of the same lines per class is inlined like
// hand-written code. Every caller has a plain path too, for pages that forbid `eval`.

let forbidden = false;
let compiled = 0;

/** A name as it may enter generated code: a quoted literal, whatever it holds. */
export function literal(name: string): string {
  return JSON.stringify(name);
}

/**
 * Runs `body` as a function, with each field of `constants` in reach, and returns what it returns.
 * Undefined where code generation is forbidden.
 */
export function compile<T>(body: string, constants: Record<string, unknown> = {}): T | undefined {
  if (forbidden) return undefined;
  // The number keeps V8 from sharing what it has learnt between two equal texts.
  const source = `'use strict'; // wiretrix ${++compiled}
var { ${Object.keys(constants).join(', ')} } = constants;
${body}`;
  let run: (constants: object) => T;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    run = new Function('constants', source) as typeof run;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
  return run(constants);
}
