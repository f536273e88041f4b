// Parameters: one container, and live views of parts of it.
import { ParamContainer, View } from 'wiretrix';

interface Fruit {
  apple: number;
  banana: number;
  grape: number;
}

/** Returns what was seen at each stage. */
export function parametersTutorial(): Record<string, unknown> {
  const seen: Record<string, unknown> = {};
  const container = new ParamContainer({
    A: { apple: 5, banana: 7, grape: 11 },
    B: { fig: 13, pear: 17, orange: 19 },
  });

  class A {}
  const view = new View<Fruit>(container, { dotkeys: 'A' });
  seen['by dotkey'] = { ...view };
  seen['by class'] = { ...new View(container, { obj: new A() }) };
  seen['two dotkeys'] = { ...new View(container, { dotkeys: ['A', 'B'] }) };

  container.set('A.apple', 102);
  seen['after set'] = view.apple;
  container.lset(['A', 'apple'], 103);
  seen['after lset'] = view.apple;
  container.dset({ 'A.apple': 104, 'A.grape': 201 });
  seen['after dset'] = [view.apple, view.grape];

  view.live = false;
  container.dset({ 'A.apple': 111, 'A.grape': 222 });
  seen['not live'] = [view.apple, view.grape];
  view.live = true;
  seen['live again'] = [view.apple, view.grape];

  const backup = container.copy();
  container.load({ ...container.toJSON(), 'A.pineapple': 77 });
  seen['after load'] = Object.keys(view);
  container.load(backup);
  seen['after loading the copy'] = Object.keys(view);

  const pair = (): unknown[] => [view.apple, container.get('B.orange')];
  seen['inside context'] = container.context({ 'A.apple': 555, 'B.orange': -7 }, pair);
  seen['after context'] = pair();

  view.apple = 1001;
  seen['written through'] = container.get('A.apple');
  return seen;
}

if (require.main === module) console.log(parametersTutorial());
