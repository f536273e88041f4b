// The parts of any circuit. Each finds its current from the voltages at its ends, and each junction
// takes the voltage at which its currents cancel: Kirchhoff's law.
import { algebraic, beforeStep, inject, params, partial, variable, type View } from 'wiretrix';

export interface Terminal {
  readonly volts: number;
  inflow: number;
}

@partial()
export class Junction implements Terminal {
  @algebraic({ unit: 'V' }) volts = 0;
  inflow = 0;

  @beforeStep({ order: -1 }) clear(): void {
    this.inflow = 0;
  }

  step() {
    return { volts: this.inflow };
  }
}

/** Takes any current, and stays at 0 V. */
@partial()
export class Ground implements Terminal {
  readonly volts = 0;

  get inflow(): number {
    return 0;
  }

  set inflow(_amps: number) {}
}

/** A part with two ends. Its current counts from the first to the second. */
@partial()
abstract class Branch {
  constructor(@inject('ends') private ends: [Terminal, Terminal]) {}

  get volts(): number {
    return this.ends[0].volts - this.ends[1].volts;
  }

  protected abstract current(t: number): number;

  @beforeStep() conduct(_state: unknown, t: number): void {
    const amps = this.current(t);
    this.ends[0].inflow -= amps;
    this.ends[1].inflow += amps;
  }
}

@partial()
export class Resistor extends Branch {
  @params('Resistor') p!: View<{ ohms: number }>;

  protected current(): number {
    return this.volts / this.p.ohms;
  }
}

/** Shockley's law. */
@partial()
export class Diode extends Branch {
  @params('Diode') p!: View<{ leakAmps: number; thermalVolts: number }>;

  protected current(): number {
    return this.p.leakAmps * Math.expm1(this.volts / this.p.thermalVolts);
  }
}

/** Its current is whatever keeps the voltage between its ends at that of its charge. */
@partial()
export class Capacitor extends Branch {
  @params('Capacitor') p!: View<{ farads: number }>;
  @variable({ unit: 'C' }) charge = 0;
  @algebraic({ unit: 'A' }) amps = 0;

  protected current(): number {
    return this.amps;
  }

  step() {
    return { charge: this.amps, amps: this.volts - this.charge / this.p.farads };
  }
}

/** A sine wave behind a resistance. */
@partial()
export class Supply extends Branch {
  @params('Supply') p!: View<{ peakVolts: number; hertz: number; ohms: number }>;

  protected current(t: number): number {
    const { peakVolts, hertz, ohms } = this.p;
    return (this.volts + peakVolts * Math.sin(2 * Math.PI * hertz * t)) / ohms;
  }
}
