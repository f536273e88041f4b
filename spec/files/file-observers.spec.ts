import { expect } from 'chai';
import { relative } from 'node:path';
import { readParams, readTable } from 'wiretrix';
import { observeFiles } from '../../src/files/file-observers';
import { useScratch } from './scratch';

describe('an observer of files', () => {
  const scratch = useScratch();

  it('gets the path and the bytes of each file that is read, until it is removed', () => {
    const table = relative('.', scratch.write('a.csv', 't\r\n1'));
    const params = scratch.write('a.yml', 'm: 1');
    const heard = [];
    const stop = observeFiles({ read: (path, bytes) => heard.push([path, String(bytes)]) });
    readTable(table);
    readParams(params);
    stop();
    readTable(table);
    expect(heard).to.deep.equal([
      [table, 't\r\n1'],
      [params, 'm: 1'],
    ]);
  });
});
