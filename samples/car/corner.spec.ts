// One corner alone: npx mocha --require ts-node/register samples/car/corner.spec.ts
import { expect } from 'chai';
import { isolate } from 'wiretrix/testing';
import { Corner } from './corner';
import { Road } from './road';

describe('a Corner', () => {
  const cornerAt = (ground: number, state: Record<string, number>) =>
    isolate(Corner, {
      params: {
        Body: { mass: 1000, pitchInertia: 2000, rollInertia: 500 },
        Corner: { mount: { x: 2, y: -1 }, wheel: { mass: 50, tyreStiffness: 100_000 } },
        strut: { stiffness: 20_000, damping: 1000 },
      },
      overrides: [[Road, { heightAt: () => ground }]],
      state,
    });

  it('pushes the body and the wheel apart when its strut is pressed in', () => {
    expect(cornerAt(0.125, { 'wheel.z': 0.125, 'wheel.v': 0.5 }).step()).to.deep.equal({
      'wheel.z': 0.5,
      'wheel.v': -60,
      heaveRate: 3,
      pitchRate: 3,
      rollRate: -6,
    });
  });

  it('feels a bump in the wheel alone at first', () => {
    expect(cornerAt(0.25, {}).step()).to.include({ 'wheel.v': 500, heaveRate: 0 });
  });
});
