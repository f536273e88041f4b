import { expect } from 'chai';
import fc from 'fast-check';
import { Signal } from 'wiretrix';

/** The rules of a signal, as plainly as they can be written. */
class ReferenceSignal {
  entries = [];
  lastId = 0;
  muted = false;

  connect(fn, { once }) {
    const twin = this.entries.find((entry) => entry.fn === fn);
    if (twin) return twin.id;
    this.entries.push({ fn, once, id: ++this.lastId });
    return this.lastId;
  }

  disconnect(id) {
    const { length } = this.entries;
    this.entries = this.entries.filter((entry) => entry.id !== id);
    return this.entries.length < length;
  }

  emit(payload) {
    for (const entry of this.muted ? [] : [...this.entries]) {
      if (!this.entries.includes(entry)) continue;
      if (entry.once) this.disconnect(entry.id);
      entry.fn(payload);
    }
  }

  fetchAll = this.emit;
  mute = () => (this.muted = true);
  unmute = () => (this.muted = false);
  reset = () => ((this.entries = []), (this.muted = false));

  get n() {
    return this.entries.length;
  }
}

const RECEIVERS = 5;
const which = fc.nat(RECEIVERS - 1);
const operation = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('connect'), which, fc.boolean()) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('disconnect'), which) },
  { weight: 4, arbitrary: fc.tuple(fc.constantFrom('emit', 'emit', 'fetchAll')) },
  { weight: 1, arbitrary: fc.tuple(fc.constantFrom('mute', 'unmute', 'unmute', 'reset')) },
);

/** Each receiver, when called, plays operations of its own, down to three nested emits. */
function play(signal, script, reactions) {
  const log = [];
  const ids = [];
  const perform = ([verb, index, once], depth) => {
    if (verb === 'connect') ids[index] = signal.connect(receivers[index], { once });
    else if (verb === 'disconnect') log.push(signal.disconnect(ids[index] ?? -1));
    else if (depth < 3) signal[verb](depth + 1);
    log.push(signal.n);
  };
  const receivers = reactions.map((own, index) => (depth) => {
    log.push(`${index} at ${depth}`);
    for (const each of own) perform(each, depth);
  });
  for (const each of script) perform(each, 0);
  return log;
}

describe('any series of connects, disconnects and nested emits', () => {
  it('agrees with a plain reference model', () => {
    const reactions = fc.array(fc.array(operation, { maxLength: 2 }), {
      minLength: RECEIVERS,
      maxLength: RECEIVERS,
    });
    fc.assert(
      fc.property(
        fc.array(operation, { minLength: 5, maxLength: 30 }),
        reactions,
        (script, own) => {
          expect(play(new Signal(), script, own)).to.deep.equal(
            play(new ReferenceSignal(), script, own),
          );
        },
      ),
      { seed: 1, numRuns: 400 },
    );
  });
});
