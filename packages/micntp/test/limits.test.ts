import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, test } from 'vitest';
import { solve } from '../src/index.js';
import { problemOf } from '../src/instance/problem.js';
import { LimitedCovering } from '../src/limited/limited-covering.js';
import { LimitedIncumbent } from '../src/limited/limited-incumbent.js';
import { PricedSearch } from '../src/limited/priced-search.js';
import { greedyCover } from '../src/solvers/greedy-cover.js';
import { Residual } from '../src/solvers/residual.js';
import { Run } from '../src/solvers/run.js';
import { assertValid } from '../src/testing/index.js';
import { onLine, randomSetCover, seeded } from './support.js';

const setCover = (seed, rows = 40) =>
  randomSetCover(seed, rows, 4 * rows, 12, (random) => 1 + Math.floor(30 * random()));

/** Long shifts cost more an hour than short ones, so the cheapest answer takes many people. */
function roster(seed, hours) {
  const random = seeded(seed);
  const steps = [...Array(hours).keys()];
  const shifts = [
    [8, 70],
    [12, 115],
    [20, 210],
  ];
  return onLine(
    shifts.flatMap(([length, cost]) =>
      steps.map((at) => [at, at + length, cost + Math.floor(9 * random())]),
    ),
    steps.map((at) => [at, at + 1, 4 + Math.floor(3 * random())]),
    { variables: 'integer', period: hours },
  );
}

const totalOf = ({ selection }, covers) =>
  covers.reduce((sum, { id }) => sum + (selection[id] ?? 0), 0);

/** Holds each part of the list of covers to a share of what an answer takes from it. */
const limitsFrom = (answer, { covers }, ...shares) =>
  shares.map((share, part) => {
    const own = covers.filter((_, at) => at % shares.length === part);
    return {
      id: `l${part}`,
      covers: own.map(({ id }) => id),
      max: Math.floor(share * totalOf(answer, own)),
    };
  });

describe('a limit that a good answer meets', () => {
  const hard = randomSetCover(1, 300, 900, 14, () => 1);

  test('changes nothing if it never binds', async () => {
    const free = await solve(setCover(1, 100));
    const limited = await solve({ ...setCover(1, 100), limits: [{ id: 'loose', max: 99 }] });
    expect(limited).toMatchObject({ status: 'optimal', method: 'portfolio' });
    expect(limited.selection).toEqual(free.selection);
  });

  test('is met though no greedy answer comes near it', async () => {
    const objective = (await solve(hard, { timeLimit: 0 })).objective - 4;
    const instance = { ...hard, limits: [{ id: 'budget', by: 'cost', max: objective }] };
    const result = await solve(instance, { gap: 1, timeLimit: 60 });
    expect(result.objective).toBeLessThanOrEqual(objective);
    assertValid(instance, result);
  });

  test('and one below the optimum is a conflict', async () => {
    const instance = setCover(2, 30);
    const { objective } = await solve(instance);
    const limits = [{ id: 'budget', by: 'cost', max: objective - 1 }];
    expect((await solve({ ...instance, limits })).conflict.limits).toEqual(['budget']);
  });
});

describe('a limit that binds', () => {
  test.each([
    ['cores', setCover(3, 60), [0.85]],
    ['cores', setCover(4, 60), [0.5, 0.7, 2]],
    ['windows', roster(1, 200), [0.8]],
    ['windows', roster(2, 200), [0.5, 0.7, 2]],
  ])('is kept by the %s alone, near the optimum %#', async (_, free, shares) => {
    const unlimited = await solve(free);
    const instance = { ...free, limits: limitsFrom(unlimited, free, ...shares) };
    const { objective } = await solve(instance, { method: 'mip', gap: 0.002 });
    expect(objective).toBeGreaterThan(unlimited.objective);

    const residual = new Residual(problemOf(instance));
    const best = new LimitedIncumbent(
      new LimitedCovering(residual),
      new Run(1, Infinity, () => false),
    );
    const { covering } = residual;
    const search = new PricedSearch(
      best,
      xoroshiro128plus(1),
      greedyCover(covering),
      covering.demands.map(() => 0),
    );
    // The prices alone, since the rounded amounts might do all the work.
    const relaxed = await best.relax();
    search.learnFrom({ ...relaxed, amounts: relaxed.amounts.map(() => 0) });
    Object.assign(best, { amounts: undefined, objective: Infinity });
    for (let turn = 0; turn < 200 && best.objective > 1.005 * objective; turn++)
      await search.takeTurn();
    expect(best.objective).toBeLessThanOrEqual(1.005 * objective);
    const selection = Object.fromEntries(free.covers.map(({ id }, at) => [id, best.amounts[at]]));
    assertValid(instance, { selection, objective: best.objective });
  });

  test.each([1, 2, 3, 4])(
    'gives the optimum of HiGHS alone, and the same one each time %i',
    async (seed) => {
      const free = seed % 2 ? setCover(seed, 25) : roster(seed, 24);
      const targets = free.targets.map((target, at) =>
        seed > 2 && at % 2 ? { ...target, penalty: 9 } : target,
      );
      const instance = { ...free, targets, limits: limitsFrom(await solve(free), free, 0.5, 1) };
      const { status, objective } = await solve(instance, { method: 'mip' });
      const result = await solve(instance);
      expect(result).toMatchObject({ status, objective });
      expect(await solve(instance)).toEqual(result);
    },
  );
});

test('a conflict needs each member, though the first trials are too large to settle', async () => {
  // Fractions meet three points with 1½ of their pairs, and whole amounts need 2.
  const pairs = [
    [-1, -2],
    [-2, -3],
    [-3, -1],
  ].map((ends, at) => ({ id: `pair${at}`, intervals: ends.map((end) => [end, end]) }));
  const points = [-1, -2, -3].map((at) => ({ id: `point${-at}`, intervals: [[at, at]] }));
  const rest = roster(1, 400);
  const { conflict } = await solve({
    variables: 'integer',
    covers: [...pairs.map((pair) => ({ ...pair, cost: 2 })), ...rest.covers],
    targets: [...points, ...rest.targets],
    limits: [
      { id: 'spare', max: 10_000 },
      { id: 'pairs', by: 'cost', max: 3.000_000_1 + 1 / 3, covers: pairs.map(({ id }) => id) },
    ],
  });
  expect(conflict).toEqual({ targets: ['point1', 'point2', 'point3'], limits: ['pairs'] });
});
