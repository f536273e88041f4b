// Signals: receivers, a condition, muting, and a class that connects itself.
import { receive, Signal, Wired } from 'wiretrix';

/** Returns who heard what, in order. */
export function signalsTutorial(): string[] {
  const heard: string[] = [];
  const signal = new Signal<{ a: number }>({ name: 'reading' });

  class Meter {
    show({ a }: { a: number }): void {
      heard.push(`method ${a}`);
    }
  }
  const meter = new Meter();
  signal.connect(meter.show, { owner: meter });
  signal.connect(({ a }) => heard.push(`function ${a}`));
  signal.emit({ a: 5.7 });

  signal.addCondition({ name: 'small', check: ({ a }) => a < 10 });
  signal.emit({ a: 5.7 });
  signal.emit({ a: 15 }); // reaches nobody
  signal.removeCondition('small');
  signal.emit({ a: 15 });

  signal.mute();
  signal.emit({ a: 3 }); // reaches nobody
  signal.unmute();
  signal.emit({ a: 3 });

  class Logger extends Wired {
    @receive(signal)
    log({ a }: { a: number }): void {
      heard.push(`logger ${a}`);
    }
  }
  new Logger();
  signal.emit({ a: 1 });
  return heard;
}

if (require.main === module) console.log(signalsTutorial().join('\n'));
