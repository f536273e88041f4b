// A small service with no differential equation in it: wired by signals, configured by views.
import {
  createScope,
  inject,
  params,
  receive,
  Signal,
  signalKey,
  supply,
  View,
  Wire,
  wired,
  wireKey,
} from 'wiretrix';

export const Measured = signalKey<{ celsius: number }>('measured');
export const VentMoved = signalKey<{ open: boolean }>('vent moved');
export const IsRaining = wireKey<() => boolean>('is raining');

/** Opens when it is hot and dry, and closes once it has cooled by a margin, or in rain. */
@wired({ lifetime: 'scoped' })
export class Vent {
  @params('Vent', { defaults: { margin: 2 } }) p!: View<{ opensAt: number; margin: number }>;
  open = false;

  constructor(
    @inject(VentMoved) private moved: Signal<{ open: boolean }>,
    @inject(IsRaining) private isRaining: Wire<() => boolean>,
  ) {}

  @receive(Measured)
  adjust({ celsius }: { celsius: number }) {
    const limit = this.p.opensAt - (this.open ? this.p.margin : 0);
    const open = celsius >= limit && !this.isRaining.fetch();
    if (open === this.open) return;
    this.open = open;
    this.moved.emit({ open });
  }
}

@wired({ lifetime: 'scoped' })
export class RainGauge {
  @params('RainGauge') p!: View<{ threshold: number }>;
  millimetresPerHour = 0;

  @supply(IsRaining) get raining() {
    return this.millimetresPerHour > this.p.threshold;
  }
}

@wired({ lifetime: 'scoped' })
export class Journal {
  readonly lines: string[] = [];

  @receive(Measured) noteReading({ celsius }: { celsius: number }) {
    this.lines.push(`${celsius} °C`);
  }

  @receive(VentMoved) noteVent({ open }: { open: boolean }) {
    this.lines.push(open ? 'vent opens' : 'vent closes');
  }
}

/** Returns the journal of one day. */
export function runGreenhouse(): string[] {
  const scope = createScope({ params: { Vent: { opensAt: 28 }, RainGauge: { threshold: 0.5 } } });
  const journal = scope.resolve(Journal);
  const gauge = scope.resolve(RainGauge);
  scope.resolve(Vent);
  scope.validate();

  const measure = (celsius: number): void => scope.signal(Measured).emit({ celsius });
  [25, 29, 27, 25].forEach(measure);
  scope.params.set('Vent.opensAt', 24, { safe: true }); // takes effect at once
  measure(25);
  gauge.millimetresPerHour = 3;
  measure(26);
  return journal.lines;
}

if (require.main === module) console.log(runGreenhouse().join('\n'));
