// What depends on how the packages are installed and loaded, each in a process of its own.
import { symlinkSync } from 'node:fs';
import { expect } from 'chai';
import { useScratch } from '../support/command';

describe('a process', () => {
  const scratch = useScratch();

  function run(main: string, files = {}, name = 'main.cjs') {
    const folder = scratch({ [name]: main, ...files });
    for (const peer of ['tsyringe', 'reflect-metadata']) {
      const home = require.resolve(peer).match(`.*node_modules.${peer}`)[0];
      symlinkSync(home, folder.path(`node_modules/${peer}`), 'junction');
    }
    return folder.node(name).ended;
  }

  it('is told of a second copy of wiretrix, and of each class that comes from the other', async () => {
    const { stdout, stderr } = await run(`
      const first = require('wiretrix');
      const dist = require('node:path').dirname(require.resolve('wiretrix'));
      for (const file of Object.keys(require.cache)) if (file.startsWith(dist)) delete require.cache[file];
      const second = require('wiretrix');
      const Theirs = first.params('P')(class Theirs {});
      const Body = first.partial()(class Body { step() {} });
      const onWarning = ({ code, message }) => console.log(code, message);
      second.createScope({ onWarning }).resolve(Theirs);
      for (const options of [{ partials: [Body] }, {}]) {
        try { second.createScope(options).add(Body, { name: 'a' }); } catch (error) { onWarning(error); }
      }`);
    expect(stderr).to.match(/^wiretrix warning SECOND_COPY: Two copies .*npm ls wiretrix.*\n$/);
    const lines = stdout.trim().split('\n');
    const codes = ['SECOND_COPY', 'NOT_WIRED', 'NOT_WIRED'];
    expect(lines.map((line) => line.split(' ')[0])).to.deep.equal(codes);
    for (const line of lines) expect(line).to.include('Two copies of wiretrix');
  });

  it('is told of a tsyringe that lacks a private method', async () => {
    const { stderr } = await run(`
      require('reflect-metadata');
      delete Object.getPrototypeOf(require('tsyringe').container).resolveParams;
      require('wiretrix');`);
    expect(stderr).to.match(/UNSUPPORTED_TSYRINGE: .* has no resolveParams,/);
  });

  it('resolves two ES modules that import each other, with delay', async () => {
    const module = (own, other) => `
      import { injected, wired } from 'wiretrix';
      import { delay } from 'tsyringe';
      import { ${other} } from './${other}.mjs';
      export const ${own} = wired({ lifetime: 'scoped' })(class {
        name = '${own}';
        other = injected(delay(() => ${other}));
      });`;
    const { stdout, stderr } = await run(
      `import { createScope } from 'wiretrix';
      import { Hen } from './Hen.mjs';
      const { other } = createScope().resolve(Hen);
      console.log(other.name, other.other.name);`,
      { 'Hen.mjs': module('Hen', 'Egg'), 'Egg.mjs': module('Egg', 'Hen') },
      'main.mjs',
    );
    expect([stdout, stderr]).to.deep.equal(['Egg Hen\n', '']);
  });
});
