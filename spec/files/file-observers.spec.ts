import { expect } from 'chai';
import { relative } from 'node:path';
import { readParams, readTable, writeParams } from 'wiretrix';
import { observeFiles } from '../../src/files/file-observers';
import { useScratch } from './scratch';

describe('an observer of files', () => {
  const scratch = useScratch();

  it('hears of each file that is read or written, by its absolute path, until it is removed', () => {
    const [table, params] = [scratch.write('a.csv', 't\r\n1'), scratch.write('a.yml', 'm: 1')];
    const heard = [];
    const stop = observeFiles({
      read: (path, bytes) => heard.push([path, Buffer.from(bytes).toString()]),
      wrote: (path) => heard.push([path]),
    });
    readTable(relative('.', table));
    writeParams(relative('.', params), readParams(params));
    stop();
    readTable(table);
    expect(heard).to.deep.equal([[table, 't\r\n1'], [params, 'm: 1'], [params]]);
  });
});
