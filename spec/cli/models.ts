/** Tea that cools as 20 + 70·exp(-0.05 t). `Tea.rate` stands on line 3 of its parameter file. */
export const TEA = {
  'model.ts': `
    import { defineModel, output, params, partial, variable, View } from 'wiretrix';

    @partial()
    class Tea {
      @params('Tea', { defaults: { room: 20 } }) p!: View<{ rate: number; room: number }>;
      @variable({ from: 'start' }) temperature = 0;

      @output() get excess() {
        return this.temperature - this.p.room;
      }

      step() {
        return { temperature: -this.p.rate * this.excess };
      }
    }

    export default defineModel({
      partials: [Tea],
      params: 'params.yml',
      solve: { to: 30, points: 4, rtol: 1e-10 },
    });`,
  'params.yml': 'Tea:\n  start: 90\n  rate: 0.05\n',
};

export function teaAt(t, { start = 90, rate = 0.05, room = 20 } = {}) {
  return room + (start - room) * Math.exp(-rate * t);
}

/** A model of one class `A` with the given members, which start on line 4. */
export function modelOf(members, options = 'solve: { to: 1 }') {
  return {
    'model.ts': `import { defineModel, output, params, partial, variable, when } from 'wiretrix';
      @partial()
      class A {
        ${members}
      }
      export default defineModel({ partials: [A], ${options} });`,
  };
}

/** Has each kind of mark. Its level rises by 1 a second to its bound of 2, and its square follows. */
export const MARKED = {
  'model.ts': `
    import { algebraic, at, beforeStep, defineModel, discrete, every, output, partial, variable, when } from 'wiretrix';

    @partial()
    class Tank {
      @variable({ min: 0, max: 2, unit: 'm' }) level = 0;
      @algebraic({ unit: 'm²' }) square = 0;
      @discrete({ unit: 'samples' }) taken = 0;
      @discrete() mode = 'filling';
      inflow = 0;

      @output({ unit: 'N' }) get forces() { return [this.level, -this.level]; }
      @beforeStep() open() { this.inflow = 1; }
      @every(0.5, { until: 1 }) sample() { this.taken++; }
      @at([1, 0.25]) note() {}
      @when((tank) => tank.level - 5, { direction: 'rising', stop: true }) spill() {}

      step() { return { level: this.inflow, square: this.square - this.level ** 2 }; }
    }

    export default defineModel({ partials: [Tank], solve: { to: 3 } });`,
};
