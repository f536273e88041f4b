import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { useScratch } from './scratch';

describe('a YAML file under a heap of 48 MB', () => {
  const scratch = useScratch();
  const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
  const keys = (count) => lines(count, (i) => `k${i}: 1.5`);

  /** What one process makes of each text in turn: a number of keys, or an error. */
  function outcomes(...texts) {
    const program = `
      const { readParams } = require(${JSON.stringify(join(__dirname, '../../dist'))});
      for (const file of process.argv.slice(1)) {
        try { console.log(readParams(file).size); } catch (error) { console.log(error.code, error.message); }
      }`;
    const files = texts.map((text, i) => scratch.write(`${i}.yml`, text));
    const flags = ['--max-old-space-size=48', '-e', program, ...files];
    return execFileSync(process.execPath, flags, { encoding: 'utf8' }).trim().split('\n');
  }

  it('is refused if it would not fit, whatever its shape, and Node lives on', () => {
    const texts = [
      `a: &a 1\n${keys(60_000)}`,
      `a: &a [${'[],'.repeat(60_000)}]`,
      `a: &a "${'x'.repeat(2_000_000)}"`,
      `a: &a |\n${' x\n'.repeat(1_000_000)}`,
      `a: &a 1\n${'  # note\n'.repeat(300_000)}`,
      keys(150_000),
      `a: [${lines(300_000, (i) => ` ${i}.5,`)} 1]`,
    ];
    const results = outcomes(...texts);
    expect(results).to.have.length(texts.length);
    for (const result of results) expect(result).to.match(/^LIMIT_EXCEEDED .*max-old-space-size/);
  });

  it('is read if its many keys are only lines of a text', () => {
    expect(outcomes(`a: &a |\n${lines(60_000, (i) => ` k${i}: 1`)}`)).to.deep.equal(['1']);
  });

  it('is read if it fits, also where an earlier one has left its garbage', () => {
    const text = `a: &a 1\n${keys(25_000)}`;
    expect(outcomes(text, text, keys(60_000))).to.deep.equal(['25001', '25001', '60000']);
  });
});
