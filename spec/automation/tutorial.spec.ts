import { expect } from 'chai';
import { FORMS, runTutorial } from '../../samples/automation-tutorial/main';

describe('the automation tutorial', () => {
  const inner = [
    { vec_2: 'a', orange: 2, fig: 6 },
    { vec_2: 'b', orange: 3, fig: 7 },
    { vec_2: 'c', orange: 4, fig: 8 },
  ];
  const nine = [5, 10, 15].flatMap((apple, vec_1) =>
    inner.map((rest) => ({ vec_1, apple, ...rest })),
  );

  for (const form of FORMS) {
    it(`makes the nine calls ${form.replace('_', ' ')}`, () => {
      expect(runTutorial(form)).to.deep.equal(nine);
    });
  }
});
