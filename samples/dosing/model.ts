// A drug in two compartments, given by a table of boluses and infusions. Infusions may overlap.
//
//   wiretrix run model.ts --plot levels.html
import { join } from 'node:path';
import {
  at,
  defineModel,
  discrete,
  output,
  params,
  partial,
  readTable,
  variable,
  View,
} from 'wiretrix';

const { hour, mg, duration } = readTable(join(__dirname, 'doses.csv'));

@partial()
export class Patient {
  @params('Patient') p!: View<{
    clearance: number;
    exchange: number;
    plasmaVolume: number;
    tissueVolume: number;
  }>;
  @variable({ min: 0, unit: 'mg' }) plasma = 0;
  @variable({ min: 0, unit: 'mg' }) tissue = 0;

  step(state: { infusion: number }) {
    const { clearance, exchange, tissueVolume } = this.p;
    const uptake = exchange * (this.level - this.tissue / tissueVolume);
    return { plasma: state.infusion - clearance * this.level - uptake, tissue: uptake };
  }

  @output({ unit: 'mg/L' }) get level() {
    return this.plasma / this.p.plasmaVolume;
  }
}

/** Gives the doses of the table. One with no duration is a bolus. */
@partial()
export class Regimen {
  @discrete({ unit: 'mg/h' }) infusion = 0;

  constructor(private readonly patient: Patient) {}

  @at(hour)
  begin(_state: unknown, _t: number, row: number) {
    if (duration[row] > 0) this.infusion += mg[row] / duration[row];
    else this.patient.plasma += mg[row];
  }

  // An infinite time never comes, and keeps the rows in their places.
  @at(hour.map((start, row) => (duration[row] > 0 ? start + duration[row] : Infinity)))
  end(_state: unknown, _t: number, row: number) {
    this.infusion -= mg[row] / duration[row];
  }
}

export default defineModel({
  partials: [Patient, Regimen],
  // Flows in litres per hour, and volumes in litres.
  params: { Patient: { clearance: 4, exchange: 7, plasmaVolume: 20, tissueVolume: 35 } },
  solve: { to: 48, points: 193 },
});
