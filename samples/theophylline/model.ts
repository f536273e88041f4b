// A drug that is swallowed, absorbed and cleared. To fit it to all twelve subjects at once:
//
//   wiretrix fit model.ts theophylline.csv --by Subject --columns conc,Gut.dose=Dose \
//     --vary Gut.ka,Body.ke,Body.V --plot fit.html
//
// theophylline.csv is R's data set `Theoph`, as `write.csv` saves it: a study by R. Upton, reported
// by Boeckmann, Sheiner and Beal (1994). Doses are in mg for each kg of weight, and times in hours.
import { defineModel, output, params, partial, variable, View } from 'wiretrix';

@partial({ drives: ['body'] })
export class Gut {
  @params('Gut') p!: View<{ dose: number; ka: number }>;
  @variable({ from: 'dose', unit: 'mg/kg' }) gut = 0;

  step() {
    const absorbed = this.p.ka * this.gut;
    return { gut: -absorbed, body: absorbed };
  }
}

@partial()
export class Body {
  @params('Body') p!: View<{ ke: number; V: number }>;
  @variable({ unit: 'mg/kg' }) body = 0;

  @output({ unit: 'mg/L' }) get conc() {
    return this.body / this.p.V;
  }

  step() {
    return { body: -this.p.ke * this.body };
  }
}

// Rates are per hour, and the volume is in litres for each kg.
export const guesses = { Gut: { dose: 4.5, ka: 1 }, Body: { ke: 0.1, V: 0.5 } };

export default defineModel({
  partials: [Gut, Body],
  params: guesses,
  solve: { to: 25 },
});
