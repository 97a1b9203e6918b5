import { expect, test } from 'vitest';
import { KalmanFilter } from '../src/simulation/kalman.js';
import { SimulatedTrack } from '../src/simulation/track.js';
import { mean } from '../src/statistics.js';
import { Population } from '../src/world/population.js';
import { resolveWorld } from '../src/world/resolve.js';
import { smallWorld } from './worlds.js';

test("measured in every slot, the filter settles on Kalata's alpha-beta gain", () => {
  const model = {
    slotSeconds: 0.5,
    velocityDeviation: 70,
    accelerationDeviation: 8,
    fixDeviation: 10,
  };
  const filter = new KalmanFilter(model, { x: 0, y: 0 });
  for (let slot = 0; slot < 300; slot++) {
    filter.predict();
    filter.update({ x: 0, y: 0 });
  }
  const index = (8 * 0.5 ** 2) / 10;
  const alpha = 1 - ((4 + index - Math.sqrt(8 * index + index ** 2)) / 4) ** 2;
  expect(filter.informationGain).toBeCloseTo(-Math.log(1 - alpha), 9);
  filter.predict();
  filter.update({ x: 1, y: -2 });
  expect(filter.position.x).toBeCloseTo(alpha, 9);
  expect(filter.position.y).toBeCloseTo(-2 * alpha, 9);
});

test("the filter's variance is the real error of its prediction", () => {
  const emitters = [{ id: 'many', count: 1500, band: [134, 135], heardBy: 1 }];
  const population = new Population(resolveWorld(smallWorld({ emitters })), 1);
  const living = population.advance(0);
  const filters = living.map(({ motion, fix }) => new KalmanFilter(motion, fix));
  let claimed = 0;
  for (let slot = 1; slot < 280; slot++) {
    population.advance(slot);
    // Heard by one node of two, a fix has twice the 50 m deviation.
    claimed = 100 ** 2 * Math.expm1(filters[0].informationGain);
    filters.forEach((filter, at) => {
      filter.predict();
      if (slot % 70 === 0) filter.update(living[at].fix);
    });
  }
  for (const axis of ['x', 'y'] as const) {
    const squares = filters.map(
      (filter, at) => (filter.position[axis] - living[at].position[axis]) ** 2,
    );
    expect(Math.abs(mean(squares) / claimed - 1)).toBeLessThan(0.12);
  }
});

test('a track has a gain once it knows what a fix and a miss do, and none after meeting silence', () => {
  const [emitter] = new Population(resolveWorld(smallWorld()), 1).advance(0);
  const track = new SimulatedTrack('t', emitter);
  const gainAfter = (lookedAt: boolean) => {
    track.advance(lookedAt);
    return track.request(0.1).gain;
  };
  expect(gainAfter(false)).toBeUndefined();
  expect(track.position).toBeUndefined();
  expect([gainAfter(true), gainAfter(false)]).toEqual([undefined, undefined]);
  const measured = gainAfter(true);
  const missed = gainAfter(false);
  expect(measured?.ifMeasured).toBeLessThan(0);
  expect(missed?.ifMissed).toBeGreaterThan(0);
  expect(missed?.now).toBeCloseTo(Number(measured?.now) + Number(missed?.ifMissed), 12);

  emitter.transmitting = false;
  expect(gainAfter(true)).toBeUndefined();
  expect(track.slotsWithoutFix).toBe(2);
});
