import { SignalBox, WireBox } from './boxes';
import { SignalContainer, WireContainer } from './containers';

function byName<T>(create: (name: string) => T): (name: string) => T {
  const made = new Map<string, T>();
  return (name) => {
    if (!made.has(name)) made.set(name, create(name));
    return made.get(name)!;
  };
}

/** The process-wide signal box of that name, made on first use. */
export const signalBox = byName(() => new SignalBox());
/** The same as `signalBox`. */
export const getSignalBox = signalBox;
/** The process-wide signal container of that name, made on first use. */
export const signalContainer = byName((name) => new SignalContainer(name));

/** The process-wide wire box of that name, made on first use. */
export const wireBox = byName(() => new WireBox());
/** The same as `wireBox`. */
export const getWireBox = wireBox;
/** The process-wide wire container of that name, made on first use. */
export const wireContainer = byName((name) => new WireContainer(name));
