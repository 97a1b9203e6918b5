import { checkPlans, resolveScenario, type Scenario, type ScenarioInput } from '@tuneplan/model';
import { standardScenario } from '@tuneplan/simulator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sweepScheduler } from '../src/simulation/sweep.js';

function checkSweep(scenario: Scenario, overlap: number, plans: number) {
  const sweep = sweepScheduler({ ...scenario, tracks: [] }, overlap);
  return checkPlans(
    scenario,
    Array.from({ length: plans }, () => sweep.nextPlan()),
  );
}

test('on the reference system it returns to every frequency each tenth slot', () => {
  const { faults, goals } = checkSweep(standardScenario({ tracks: 0 }), 0, 5);
  expect(faults).toEqual([]);
  expect(new Set(goals.map(({ hits, longestGap }) => `${hits} ${longestGap}`))).toEqual(
    new Set(['10 10']),
  );
});

test('with an overlap, no emitter up to that width falls between two windows', () => {
  const scenario = standardScenario({ limited: 0 });
  const missed = (overlap: number) =>
    checkSweep(scenario, overlap, 2).goals.filter(
      ({ hits, emitters: [{ band }] }) => hits === 0 && band[1] - band[0] <= 35e6,
    );
  expect(missed(0).length).toBeGreaterThan(10);
  expect(missed(35e6)).toEqual([]);
});

const between = (min: number, max: number) => fc.integer({ min, max });
const band = (longest: number) =>
  fc.tuple(between(0, 200), between(0, longest)).map(([low, width]) => [low, low + width]);
const shape = fc.oneof(
  fc
    .tuple(between(1, 12), between(0, 30))
    .map(([least, more]) => ({ width: [least, least + more] })),
  fc.tuple(between(1, 6), between(2, 20)).map(([guard, width]) => ({
    bands: [
      [-guard - width, -guard],
      [guard, guard + width],
    ],
  })),
);
const receiverType = fc.record({
  range: band(200),
  perNode: fc.array(between(0, 2), { minLength: 2, maxLength: 2 }),
  shapes: fc.array(shape, { minLength: 1, maxLength: 2 }),
  tuningStep: fc.constantFrom(1, 1, 2, 5),
});
const named = <T>(prefix: string, list: T[]) =>
  list.map((entry, at) => ({ id: prefix + at, ...entry }));

test('on any system its plans are legal, and it visits all that can be seen', () => {
  fc.assert(
    fc.property(
      fc.array(receiverType, { minLength: 1, maxLength: 2 }),
      fc.array(band(200), { minLength: 1, maxLength: 2 }),
      fc.array(band(15), { maxLength: 3 }),
      between(2, 8),
      fc.constantFrom(0, 3, 100),
      (types, surveys, noise, surveyStep, overlap) => {
        const input: ScenarioInput = {
          version: 1,
          unit: 'Hz',
          system: { nodes: 2, slotMs: 20, receiverTypes: named('type', types) },
          options: { surveyStep, planLength: 220 },
          surveys: named(
            'survey',
            surveys.map((band) => ({ band, rate: 0.01 })),
          ),
          noise: named(
            'noise',
            noise.map((band) => ({ band })),
          ),
        };
        const { faults, goals } = checkSweep(resolveScenario(input), overlap, 1);
        expect(faults).toEqual([]);
        expect(goals.filter(({ hits }) => hits === 0)).toEqual([]);
      },
    ),
    { numRuns: 200 },
  );
});
