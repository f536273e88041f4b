// Each class of the samples tested alone, with mocha and chai. No test needs another class.
import { expect } from 'chai';
import { isolate } from 'wiretrix/testing';
import { IsRaining, Journal, Measured, RainGauge, Vent, VentMoved } from '../greenhouse';
import { Gravity, Star } from '../pleiades/star';
import { Component1, Component2 } from '../solver-tutorial';

describe('Component1', () => {
  it('is moved by its velocity, and sped up by the force', () => {
    const component = isolate(Component1, { state: { velocity: 2, force: -3 } });
    expect(component.step()).to.deep.equal({ position: 2, velocity: -3 });
  });
});

describe('Component2', () => {
  it('changes the force with the position and the time', () => {
    const component = isolate(Component2, { state: { position: 4 } });
    expect(component.step(0)).to.deep.equal({ force: 4 });
    expect(component.step(Math.PI / 2)).to.deep.equal({ force: -4 });
  });
});

describe('Star', () => {
  it('pulls with its mass over the square of the distance', () => {
    const star = isolate(Star, {
      params: { Star: { mass: 8 } },
      state: { x: 2, y: 0, vx: 0, vy: 0 },
    });
    const pull = { on: { x: 0, y: 0 }, ax: 0, ay: 0 };
    star.emit(Gravity, pull);
    expect(pull).to.include({ ax: 2, ay: 0 });
  });
});

describe('Vent', () => {
  const params = { Vent: { opensAt: 30 } };

  it('opens in the heat, and stays open within its margin', () => {
    const vent = isolate(Vent, { params, supply: [[IsRaining, () => false]] });
    for (const celsius of [29, 30, 28, 27]) vent.emit(Measured, { celsius });
    expect(vent.emitted(VentMoved)).to.deep.equal([{ open: true }, { open: false }]);
  });

  it('stays shut in rain', () => {
    const vent = isolate(Vent, { params, supply: [[IsRaining, () => true]] });
    vent.emit(Measured, { celsius: 35 });
    expect(vent.instance.open).to.equal(false);
  });
});

describe('RainGauge', () => {
  it('reports rain above its threshold', () => {
    const gauge = isolate(RainGauge, { params: { RainGauge: { threshold: 1 } } });
    expect(gauge.fetch(IsRaining)).to.equal(false);
    gauge.instance.millimetresPerHour = 2;
    expect(gauge.fetch(IsRaining)).to.equal(true);
  });
});

describe('Journal', () => {
  it('notes what it hears, in order', () => {
    const journal = isolate(Journal);
    journal.emit(Measured, { celsius: 31 });
    journal.emit(VentMoved, { open: true });
    expect(journal.instance.lines).to.deep.equal(['31 °C', 'vent opens']);
  });
});
