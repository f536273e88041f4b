import { dirname } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import 'wiretrix';
import * as wrapped from 'tsyringe';

/** A copy of tsyringe that wiretrix has not seen. */
function untouchedTsyringe(): typeof wrapped {
  const folder = dirname(require.resolve('tsyringe'));
  const loaded = Object.entries(require.cache).filter(([file]) => file.startsWith(folder));
  for (const [file] of loaded) delete require.cache[file];
  try {
    return require('tsyringe');
  } finally {
    Object.assign(require.cache, Object.fromEntries(loaded));
  }
}

const node = fc.record({
  provider: fc.constantFrom('none', 'class', 'class', 'class', 'factory', 'value'),
  lifecycle: fc.constantFrom('Transient', 'Singleton', 'ResolutionScoped', 'ContainerScoped'),
  named: fc.boolean(),
  inChild: fc.boolean(),
  throws: fc.nat(12).map((n) => n === 0),
  needs: fc.array(fc.tuple(fc.nat(), fc.constantFrom('inject', 'injectAll'), fc.boolean()), {
    maxLength: 3,
  }),
});

/** All that can be seen of a graph: what each request gives or throws, and what is disposed of. */
async function history(tsyringe: typeof wrapped, nodes) {
  const parent = tsyringe.container.createChildContainer();
  const child = parent.createChildContainer();
  const log = [];
  const tokens = [];
  let built = 0;
  for (const [i, { provider, lifecycle, named, inChild, throws, needs }] of nodes.entries()) {
    class Node {
      id = built++;
      args;
      constructor(...args) {
        if (throws) throw new Error(`node ${i}`);
        this.args = args;
      }
      dispose() {
        log.push(`disposed of ${this.id}`);
      }
    }
    for (const [at, [n, mark, isOptional]] of i > 0 ? needs.entries() : [])
      tsyringe[mark](tokens[n % i], { isOptional })(Node, undefined, at);
    tsyringe.injectable()(Node);
    const token = (tokens[i] = named ? `node ${i}` : Node);
    const holder = inChild ? child : parent;
    if (provider === 'value') holder.register(token, { useValue: i as never });
    if (provider === 'factory') holder.register(token, { useFactory: () => new Node() });
    if (provider === 'class')
      holder.register(token, Node, { lifecycle: tsyringe.Lifecycle[lifecycle as 'Singleton'] });
  }
  const containers = [child.createChildContainer(), child, parent];
  for (const container of containers) {
    for (const token of tokens.toReversed()) {
      try {
        log.push(JSON.stringify(container.resolve(token)));
      } catch (error) {
        log.push(String(error));
      }
    }
  }
  for (const container of containers) await container.dispose();
  return log;
}

describe('a generated graph of plain classes', () => {
  it('has the instances, errors and disposal that it has without wiretrix', async () => {
    const untouched = untouchedTsyringe();
    expect(untouched.container.resolve).not.to.equal(wrapped.container.resolve);
    await fc.assert(
      fc.asyncProperty(fc.array(node, { minLength: 1, maxLength: 7 }), async (nodes) => {
        expect(await history(wrapped, nodes)).to.deep.equal(await history(untouched, nodes));
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
