import { expect } from 'chai';
import { createScope, params, ParamContainer, View, wired } from 'wiretrix';
import { z } from 'zod';
import { checkParams } from '../../src/params/checks';

class Pump {}

/** The warnings after a `Pump` has read `names`. */
function warningsOf(values, names, options = {}) {
  const params = new ParamContainer(values, { source: 'pump.yml:3' });
  const view = new View(params, { obj: new Pump(), ...options });
  for (const name of names) view.get(name);
  const warnings = [];
  checkParams(params, ({ code, message }) => warnings.push(`${code} ${message}`));
  return warnings;
}

describe('a parameter with no default or schema', () => {
  const warned = (rate) => warningsOf({ Pump: { rate } }, ['rate']).length > 0;

  it('gets a warning where a number or a boolean was likely meant', () => {
    const texts =
      '|5| 0.5 |1,5|1e-3|1d-3|1,000|0.5 1/s|5kg|12 V|9.81 m/s^2|3 seconds|2 kg m^-3|50%|20°C|1/3|2*pi|${Base.leak}|false|no|NaN';
    const values = [null, [1, null], [[1], ['2']], ...texts.split('|')];
    expect(values.filter((value) => !warned(value))).to.deep.equal([]);
  });

  it('gets none for dates and labels', () => {
    const texts =
      '3-phase|2024-03-01|13.03.2024|1/2/2024|12:30|1 March 2024|5 May|2nd|3D|1.2.3|10 Downing Street|off|NO|run 5|01_data.csv';
    expect([5, true, ['a', 'b'], ...texts.split('|')].filter(warned)).to.deep.equal([]);
  });

  it('is named with its reader and its place', () => {
    expect(warningsOf({ Pump: { rate: '5' } }, ['rate'])[0]).to.match(
      /^TEXT_PARAMETER Pump read the text "5" .*"Pump.rate" \(from pump.yml:3\)/,
    );
  });

  it('gets none if it is not read, or has a default or a schema', () => {
    const values = { Pump: { rate: '5' } };
    expect([
      ...warningsOf(values, []),
      ...warningsOf(values, ['rate'], { defaults: { rate: '1' } }),
      ...warningsOf(values, ['rate'], { schema: z.object({ rate: z.coerce.number() }) }),
    ]).to.deep.equal([]);
  });
});

describe('a key that nothing has read', () => {
  const defaults = { rate: 1, maxFlow: 1, kp: 1, gain1: 1, sizeX: 1, minSpeed: 1 };
  const warned = (key) => warningsOf({ [key]: 5 }, [], { defaults }).length > 0;

  it('gets a warning if it is a slip for one that has its default', () => {
    const slips =
      'Pump.rtae Pump.Rate Pump.rates Pump.max_flow Pump.Kp pump.rate Pmup.rate rate params.Pump.rate';
    expect(slips.split(' ').filter((key) => !warned(key))).to.deep.equal([]);
    expect(warningsOf({ 'Pump.rtae': 5 }, [], { defaults })[0]).to.match(
      /^UNREAD_PARAMETER .*"Pump.rtae" \(from pump.yml:3\).*Did you mean "Pump.rate"\?/,
    );
  });

  it('gets one for a slip that leaves an inherited value or the default of a schema', () => {
    expect(warningsOf({ 'Pump.rate': 1, 'left.rat': 2 }, [], { dotkeys: 'left' })).to.have.length(
      1,
    );
    const schema = z.object({ rate: z.number().default(1) });
    expect(warningsOf({ 'Pump.rtae': 2 }, [], { schema })).to.have.length(1);
  });

  it("gets one for a wrong path in a subsystem, with the nearest part's", () => {
    @wired()
    class Tax {
      @params('Tax', { defaults }) p;
    }
    @wired({ parts: { tax: Tax } })
    class Store {}
    @wired({ parts: { west: Store, east: Store } })
    class Region {}

    function meant(path) {
      const messages = [];
      const onWarning = ({ message }) => messages.push(message);
      const scope = createScope({ params: { [`${path}.rate`]: 5 }, onWarning });
      scope.add(Region, { name: 'eu' });
      scope.validate();
      return /Did you mean "(.*)"/.exec(messages[0])?.[1];
    }
    const slips = 'eu.east eu.east.Tax eu.stores.east.tax eu.esat.tax east.eu.tax eu.east.vat';
    for (const path of slips.split(' ')) expect(meant(path), path).to.equal('eu.east.tax.rate');
    expect(meant('eu.*.tax')).to.equal('eu.west.tax.rate');
    expect(meant('us.east.tax')).to.equal(undefined);
  });

  it('gets one beside a given key, if it was added later or from elsewhere', () => {
    const warnings = (change) => {
      const container = new ParamContainer({ Pump: { rate: 1, date: 2 } });
      const view = new View(container, { obj: new Pump() });
      change(container);
      view.rate;
      const messages = [];
      checkParams(container, ({ message }) => messages.push(message));
      return messages.join();
    };
    expect(warnings(() => {})).to.equal('');
    expect(warnings((all) => all.set('Pump.rtae', 2))).to.include('Did you mean "Pump.rate"?');
    expect(warnings((all) => all.set('Pump.date', 3, { source: 'b.yml' }))).to.include('b.yml');
  });

  it("gets one for a short name or a padded number in an instance's key", () => {
    for (const key of ['car3.vo', 'car03.v0']) {
      const [warning] = warningsOf({ 'Pump.v0': 1, [key]: 5 }, ['v0'], { dotkeys: 'car3' });
      expect(warning, key).to.include('Did you mean "car3.v0"?');
    }
  });

  it('gets none if it is a sibling, or belongs to another class', () => {
    const others = 'Pump.rate Pump.ki Pump.gain2 Pump.sizeY Pump.maxSpeed Valve.rate Pump2.rate';
    expect(others.split(' ').filter(warned)).to.deep.equal([]);
  });
});

describe('a write through the view of a named instance', () => {
  @wired()
  class Valve {
    @params('Valve') p;
  }

  function codesAfterWrite(values, names) {
    const codes = [];
    const scope = createScope({ params: values, onWarning: ({ code }) => codes.push(code) });
    names.map((name) => scope.add(Valve, { name }))[0].p.gain = 2;
    return codes;
  }

  it('gets a warning if it changes another instance too', () => {
    expect(codesAfterWrite({ 'Valve.gain': 1 }, ['a', 'b'])).to.deep.equal([
      'SHARED_PARAMETER_SET',
    ]);
  });

  it('gets none if it changes that one alone', () => {
    expect(codesAfterWrite({ 'Valve.gain': 1 }, ['a'])).to.deep.equal([]);
    expect(codesAfterWrite({ 'Valve.gain': 1, 'a.gain': 1 }, ['a', 'b'])).to.deep.equal([]);
    expect(codesAfterWrite({ 'Valve.gain': 1, 'b.gain': 1 }, ['a', 'b'])).to.deep.equal([]);
  });
});
