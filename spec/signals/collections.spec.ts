import { expect } from 'chai';
import {
  getSignalBox,
  getWireBox,
  Signal,
  signalBox,
  SignalBox,
  signalContainer,
  SignalContainer,
  Wire,
  wireBox,
  WireBox,
  wireContainer,
  WireContainer,
} from 'wiretrix';
import { collectGarbage } from '../support/garbage';
import { expectError } from '../support/thrown';

const KINDS = [
  { Container: SignalContainer, Box: SignalBox, Item: Signal, make: 'signal' },
  { Container: WireContainer, Box: WireBox, Item: Wire, make: 'wire' },
];

for (const { Container, Box, Item, make } of KINDS) {
  describe(`a ${Container.name}`, () => {
    it('gets or creates by name, and creates anew with none', () => {
      const container = new Container('c');
      const item = container[make]('a', { doc: 'First.' });
      expect(item).to.be.instanceOf(Item).and.include({ name: 'a', doc: 'First.' });
      expect(container.get('a', { mustExist: true })).to.equal(item);
      expect(container[make]()).not.to.equal(container[make]());
      expect([container.id, container.has('a'), container.has('b')]).to.deep.equal([
        'c',
        true,
        false,
      ]);
      expect([...container].map(([name]) => name)).to.deep.equal(['a', 1, 2]);
    });

    it('suggests a name where one must exist', () => {
      for (const container of [new Container(), new Container('c')]) {
        container.get('started');
        expectError(
          () => container.get('startd', { mustExist: true }),
          'UNKNOWN_NAME',
          '"started"?',
        );
      }
    });

    it('mutes, unmutes and resets all that it holds', () => {
      const container = new Container();
      const items = [container.get('a'), container[make]()];
      for (const item of items) item.connect(() => {});
      container.muteAll();
      expect(items.map((item) => item.muted)).to.deep.equal([true, true]);
      container.unmuteAll();
      expect(items.map((item) => item.muted)).to.deep.equal([false, false]);
      container.resetAll();
      expect(items.map((item) => item.receiversPresent)).to.deep.equal([false, false]);
    });
  });

  describe(`a ${Box.name}`, () => {
    it('looks names up in its active container', () => {
      const box = new Box();
      const first = box[make]('a');
      expect(box.active).to.equal('default');
      const added = box.add('other');
      expect(box.getActive()).to.equal(added).and.equal(box.getContainer('other'));
      expect(box.get('a')).not.to.equal(first);
      box.deactivate('not active');
      expect(box.active).to.equal('other');
      box.deactivate();
      expect(box.get('a')).to.equal(first);
      box.setActive('other');
      expect(box.active).to.equal('other');
    });

    it('numbers containers with no id, and refuses a taken or an unknown one', () => {
      const box = new Box();
      box.add(1, { activate: false });
      expect([box.active, box.add().id]).to.deep.equal(['default', 2]);
      expectError(() => box.add(1), 'DUPLICATE_NAME');
      expectError(() => box.setActive('defalt'), 'UNKNOWN_NAME', '"default"?');
    });

    it('removes, resets and clears, and always has a default container', () => {
      const box = new Box();
      const item = box.get('a');
      item.connect(() => {});
      box.add('x');
      box.resetAll();
      expect(item.receiversPresent).to.equal(false);
      expect([box.remove('x'), box.remove('x'), box.active]).to.deep.equal([
        true,
        false,
        'default',
      ]);
      box.add('y');
      box.clear();
      expect([...box.containers.keys()]).to.deep.equal(['default']);
      expect(box.get('a')).not.to.equal(item);
    });

    it('removes a container with an object, but not a later one of the same id', async () => {
      const [box, kept] = [new Box(), {}];
      box.add('dropped', { removeWith: {} });
      box.add('kept');
      box.removeWith(kept);
      box.add('again', { removeWith: {} });
      box.remove('again');
      box.add('again');
      await collectGarbage();
      expect([...box.containers.keys()], JSON.stringify(kept)).to.deep.equal([
        'default',
        'kept',
        'again',
      ]);
    });
  });
}

describe('the process-wide look-ups', () => {
  it('give one box or container for each name', () => {
    expect(signalBox('x'))
      .to.be.instanceOf(SignalBox)
      .and.equal(getSignalBox('x'))
      .and.not.equal(signalBox('y'));
    expect(wireBox('x')).to.be.instanceOf(WireBox).and.equal(getWireBox('x'));
    expect(signalContainer('x')).to.be.instanceOf(SignalContainer).and.equal(signalContainer('x'));
    expect(wireContainer('x')).to.be.instanceOf(WireContainer).and.equal(wireContainer('x'));
  });
});
