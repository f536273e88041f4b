import { expect } from 'chai';
import { loadModel } from '../../src/model-file/load-model';
import { useScratch } from '../support/command';

const exporting = (value) => `export default { partials: [], params: { value: ${value} } };`;

describe("the classes of a model's files", () => {
  const scratch = useScratch();
  const valueOf = async (files) =>
    (await loadModel(scratch(files).path(Object.keys(files)[0]))).definition.params['value'];

  for (const name of ['model.ts', 'model.mjs']) {
    it(`may have accessor fields, which an experimental decorator sees as tsc shows them: ${name}`, async () => {
      const value = await valueOf({
        [name]: `
          const seen = []; // é, and the word accessor here
          const mark = (_, key, { get, set }) => void seen.push(key, typeof get, typeof set);
          class A {
            first = 2;
            @mark accessor x = this.first + 1;
            static accessor y = 5;
            accessor #z = 7;
            last = this.x + this.#z;
          }
          const a = new A();
          a.x++;
          ${exporting('[a.x, A.y, a.last, Object.keys(a), seen]')}`,
      });
      expect(value).to.deep.equal([4, 5, 10, ['first', 'last'], ['x', 'function', 'function']]);
    });
  }

  it('may have standard decorators of their own, beside a file that injects by parameters', async () => {
    const value = await valueOf({
      'model.ts': `
        import { doubled } from './doubled';
        import { types } from './car';
        export class A { @doubled k = 4; accessor m = 1; }
        ${exporting('[new A().k, new A().m, types]')}`,
      'doubled.ts': `export const doubled = (_: undefined, __: ClassFieldDecoratorContext) => (k: number) => 2 * k;`,
      'car.ts': `
        import { wired } from 'wiretrix';
        class Engine {}
        @wired() class Car { constructor(private engine: Engine) {} }
        export const types = Reflect.getMetadata('design:paramtypes', Car).map((type) => type.name);`,
    });
    expect(value).to.deep.equal([8, 1, ['Engine']]);
  });

  for (const [style, decorator] of [
    ['experimental', `(_, __, d) => void (d.value = () => rateOf({ kind: 'fast' }))`],
    ['standard', `(_, context) => (context.kind === 'method' ? () => 2 : undefined)`],
  ]) {
    it(`may have an untyped ${style} decorator, beside a context with a kind`, async () => {
      const model = `
        const rateOf = (ctx) => (ctx.kind === 'fast' ? 2 : 1);
        const fast = ${decorator};
        class A { @fast k() { return 1; } }
        ${exporting('new A().k()')}`;
      expect(await valueOf({ 'model.mjs': model })).to.equal(2);
    });
  }
});
