import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { containmentMatrix, solve, targetsOver, verify } from '@tuneplan/micntp';
import { arbitraryInstance, pairwiseMatrix } from '@tuneplan/micntp/testing';

/** Whether the matrix, the slow oracle and `verify` each find that the cover contains the target. */
function verdicts(period, cover, target, size = null) {
  const instance = {
    period,
    covers: [{ id: 'c', intervals: cover }],
    targets: [{ id: 't', intervals: [target], size: [size] }],
  };
  return [
    containmentMatrix(instance).rows.length === 1,
    pairwiseMatrix(instance)[0][0] === 1,
    verify(instance, { selection: { c: 1 } }).valid,
  ];
}
const [ALL, NONE] = [true, false].map((verdict) => [verdict, verdict, verdict]);
const minutes = Array.from({ length: 8 * 60 }, (_, minute) => (minute + 1) / 60);

describe('ends that no decimal holds', () => {
  test('a night that ends at 6:20 is chosen for a morning that does', async () => {
    const result = await solve({
      period: 24,
      covers: [
        { id: 'night', intervals: [[22, 30 + 1 / 3]], cost: 1 },
        { id: 'dear', intervals: [[0, 8]], cost: 5 },
      ],
      targets: [{ id: 't', intervals: [[0, 6 + 1 / 3]] }],
    });
    expect(result).toMatchObject({ status: 'optimal', objective: 1 });
  });

  test.each([
    ['in the next turn', (end) => [[22, 24 + end]]],
    ['as a remainder', (end) => [[22, (24 + end) % 24]]],
    ['a year later', (end) => [[8758, 8760 + end]]],
    ['a turn earlier', (end) => [[-26, end - 24]]],
    [
      'in two parts',
      (end) => [
        [22, 24 + end / 2],
        [end / 2, end],
      ],
    ],
  ])('at every minute, written %s', (_, night) => {
    for (const end of minutes) {
      expect(verdicts(24, night(end), [0, end], 2 + end), `${end}`).toEqual(ALL);
      expect(verdicts(24, night(end), [0, end + 1e-10])).toEqual(NONE);
      expect(verdicts(24, night(end), [0, end], 2 + end - 1e-10)).toEqual(NONE);
    }
  });

  test('a full turn from any of them is the whole circle, and a point is not', () => {
    for (const end of minutes) {
      expect(verdicts(24, [[end, 24 + end]], [end / 2, end / 3])).toEqual(ALL);
      expect(verdicts(24, [[end, end - 24]], [12, 13])).toEqual(NONE);
    }
  });

  test.each([
    [1e15, 0.25, 0.3],
    [2 ** 53, 2 ** 52, 2 ** 52 + 1],
    [86_400, 1_700_000_000.000001, 1_700_000_000.000002],
    [24, 1e-18, 2e-18],
  ])('with a period of %d, %d stays short of %d', (period, end, later) =>
    expect(verdicts(period, [[Math.floor(end), end]], [end, later])).toEqual(NONE),
  );

  test('neither the unit nor the turn in which an interval is written changes the matrix', () => {
    const instances = arbitraryInstance('(3-I; period | 2-I; size)');
    const units = fc.constantFrom(1 / 3, 1 / 60, 24 / 7, Math.PI, 0.1, 1e9 / 7);
    const turns = fc.infiniteStream(fc.constantFrom(0, 0, 1, -1, 52));
    fc.assert(
      fc.property(instances, units, turns, (whole, unit, turn) => {
        const moved = ({ id, intervals, size }) => ({
          id,
          intervals: intervals.map((ends) => {
            const shift = turn.next().value * whole.period;
            return ends.map((end) => (end + shift) * unit);
          }),
          ...(size && { size: size.map((limit) => limit && limit * unit) }),
        });
        const scaled = {
          period: whole.period * unit,
          covers: whole.covers.map(moved),
          targets: whole.targets.map(moved),
        };
        expect(containmentMatrix(scaled)).toEqual(containmentMatrix(whole));
        expect(pairwiseMatrix(scaled)).toEqual(pairwiseMatrix(whole));
        const selection = Object.fromEntries(whole.covers.slice(1).map(({ id }) => [id, 1]));
        expect(verify(scaled, { selection })).toEqual(verify(whole, { selection }));
      }),
      { numRuns: 400 },
    );
  });
});

describe('targetsOver leaves no sliver', () => {
  test('where a night hands over to a day', async () => {
    for (const end of minutes) {
      const covers = [
        { id: 'night', intervals: [[22, 24 + end]] },
        { id: 'day', intervals: [[end, 22]] },
      ];
      const targets = targetsOver([0, 24], { covers, period: 24 });
      expect(targets).toHaveLength(3);
      expect((await solve({ period: 24, covers, targets })).objective).toBe(2);
    }
  });

  test.each([
    ['a circle', 24, 22],
    ['a line', undefined, 0],
  ])('where steps of 20 minutes meet the covers on %s', async (_, period, start) => {
    const time = (step) => Math.floor(start + step / 3) + (20 * (step % 3)) / 60;
    const demand = Array.from({ length: 72 }, (_, step) => 1 + (step % 2));
    const covers = demand.map((_, at) => ({ id: `c${at}`, intervals: [[time(at), time(at + 1)]] }));
    const targets = targetsOver([start, start + 24], { covers, period, demand });
    expect(targets).toHaveLength(72);
    expect((await solve({ variables: 'integer', period, covers, targets })).objective).toBe(108);
  });
});
