import type { Goal } from '@tuneplan/model';
import { loadStrategy, type Strategy } from '@tuneplan/planner';
import { simulate, type SimulatedStrategy, type WorldInput } from '@tuneplan/simulator';
import { describe, expect, test } from 'vitest';
import { exampleWorld, smallWorld } from './worlds.js';

const balanced = await loadStrategy('balanced');

async function runOnce(
  changes: Partial<WorldInput>,
  strategy: SimulatedStrategy | Strategy = 'sweep',
) {
  const { strategies } = await simulate(smallWorld(changes), { strategies: [strategy], runs: 1 });
  return { ...strategies[0].runs[0], curves: strategies[0].curves };
}

/** `balanced` for some plans, and then idle receivers. */
function stoppingAfter(plans: number): Strategy {
  return {
    ...balanced,
    name: 'stopping',
    construct: (problem) =>
      plans-- > 0 ? balanced.construct(problem) : problem.reservations.map(() => []),
  };
}

const withoutTimes = (value: unknown) =>
  JSON.stringify(value, (key, inner) => (key === 'planMs' ? undefined : inner));

describe('runs that can be worked out by hand', () => {
  test('the sweep meets an emitter in its fourth window, and keeps it', async () => {
    const run = await runOnce({});
    expect(run).toMatchObject({
      detectedShare: 1,
      detectionSeconds: 0.08,
      trackedShare: 197 / 200,
      tracksLost: 0,
    });
    expect(run.trackingErrorMetres).toBeGreaterThan(15 + 20);
    expect(run.trackingErrorMetres).toBeLessThan(15 + 80);
    for (const { seconds, mean } of run.curves.detectedWithin)
      expect(mean).toBe(seconds >= 0.08 ? 1 : 0);
  });

  test('a track that is never measured is lost, found again and lost again', async () => {
    const emitters = [{ id: 'weak', band: [134, 135], maxBandwidth: 2 }];
    const changes = { emitters, tracker: { lostAfterSeconds: 1 } };
    // Found in slots 3, 63, 123 and 183, and lost 50 slots after each.
    expect(await runOnce(changes)).toMatchObject({
      detectionSeconds: 0.08,
      trackedShare: 0,
      trackingErrorMetres: 1000,
      tracksLost: 3,
    });
    const planned = await runOnce(changes, 'balanced');
    expect(planned.tracksLost).toBe(0);
    expect(planned.trackedShare).toBeGreaterThan(0.75);
  });

  test('the track of an emitter that has vanished is no loss', async () => {
    const emitters = [{ id: 'brief', band: [134, 135], duringSeconds: [0, 1] }];
    const run = await runOnce({ emitters, tracker: { lostAfterSeconds: 1 } });
    expect(run).toMatchObject({ trackedShare: 47 / 50, tracksLost: 0 });
  });

  test('only a node that hears an emitter can find it', async () => {
    const [type] = smallWorld().system.receiverTypes;
    const system = { nodes: 2, slotMs: 20, receiverTypes: [{ ...type, perNode: [1, 0] }] };
    const heardBy = (node: number) =>
      runOnce({ system, emitters: [{ id: 'far', band: [134, 135], heardBy: [node] }] });
    expect(await heardBy(0)).toMatchObject({ detectedShare: 1, trackedShare: 0 });
    expect(await heardBy(1)).toMatchObject({ detectedShare: 0 });
  });

  test('a world with no emitter has no figures about emitters', async () => {
    const run = await runOnce(
      { emitters: [{ id: 'none', count: 0, band: [134, 135] }] },
      'balanced',
    );
    expect(run).toMatchObject({ detectedShare: null, trackingErrorMetres: null, tracksLost: 0 });
    expect(run.curves).toEqual({ detectedWithin: [], trackingError: [], trackedShare: [] });
  });
});

describe('the metrics are fair', () => {
  test('finding nothing is the worst on every count but tracks lost', async () => {
    expect(await runOnce({}, stoppingAfter(0))).toMatchObject({
      detectedShare: 0,
      detectionSeconds: 4,
      trackedShare: 0,
      trackingErrorMetres: 1000,
    });
  });

  test('losing a track raises the error', async () => {
    const changes = { tracker: { lostAfterSeconds: 1, maxRate: 0.2 } };
    const [kept, lost] = [
      await runOnce(changes, 'balanced'),
      await runOnce(changes, stoppingAfter(4)),
    ];
    expect([kept.tracksLost, lost.tracksLost]).toEqual([0, 1]);
    expect(lost.trackingErrorMetres).toBeGreaterThan(2 * Number(kept.trackingErrorMetres));
  });
});

describe('a comparison', () => {
  const emitters = [{ id: 'mixed', count: 12, band: [100, 200], width: 0.1, lifeSeconds: 5 }];
  const world = smallWorld({
    emitters,
    seconds: 6,
    tracker: { maxRate: 0.08, lostAfterSeconds: 1 },
  });

  test('gives the planner rates from the gains, and takes lost tracks away', async () => {
    const seen: Goal[][] = [];
    const spy: Strategy = {
      ...balanced,
      allocate: (problem) => {
        seen.push(problem.blocks.problem.goals.filter(({ kind }) => kind === 'track'));
        return balanced.allocate(problem);
      },
    };
    await simulate(world, { strategies: [spy], runs: 1 });
    expect(seen[0]).toEqual([]);
    const rates = seen[seen.length - 1].map(({ rate }) => rate);
    expect(Math.max(...rates)).toBe(0.08);
    expect(Math.min(...rates)).toBeLessThan(0.08);
    expect(new Set(seen.flat().map(({ id }) => id)).size).toBeGreaterThan(rates.length);
  });

  test('repeats exactly, and no strategy changes what another meets', async () => {
    const all = await simulate(world, { runs: 2 });
    const alone = await simulate({ ...world, seed: 2 }, { runs: 1, strategies: ['sweep'] });
    expect(withoutTimes(await simulate(world, { runs: 2 }))).toBe(withoutTimes(all));
    expect(withoutTimes(alone.strategies[0].runs[0])).toBe(withoutTimes(all.strategies[2].runs[1]));
    expect(all.strategies.map(({ groups }) => groups[0].emitters)).toEqual(
      Array(3).fill(all.emitters),
    );
    expect(JSON.parse(JSON.stringify(all))).toEqual(all);
  });

  test('pairs the seeds, so that a strategy differs from itself by exactly nothing', async () => {
    const twin = { ...balanced, name: 'twin' };
    const { strategies } = await simulate(world, {
      runs: 3,
      strategies: ['balanced', twin, 'sweep'],
    });
    const [first, second, third] = strategies.map(({ metrics }) => metrics.trackingErrorMetres);
    expect(first?.high).toBeGreaterThan(Number(first?.low));
    expect(second).toEqual(first);
    const [none, same, other] = strategies.map(({ difference }) => difference?.trackingErrorMetres);
    expect([none, same]).toEqual([undefined, { mean: 0, low: 0, high: 0 }]);
    expect(other?.mean).toBeCloseTo(Number(third?.mean) - Number(first?.mean), 9);
  });

  test('reports progress up to the end', async () => {
    const shares: number[] = [];
    await simulate(smallWorld({ seconds: 0.8 }), {
      runs: 2,
      strategies: ['sweep'],
      onProgress: ({ share }) => shares.push(share),
    });
    expect(shares).toEqual([0.25, 0.5, 0.75, 1]);
  });

  test('refuses options that make no sense', async () => {
    await expect(simulate(world, { runs: 0 })).rejects.toThrow('runs: expected 1 or more, got 0');
    await expect(simulate(world, { strategies: ['swep' as never] })).rejects.toThrow(
      'expected one of balanced, thesis, sweep',
    );
  });

  test("keeps a survey whose id looks like a track's", async () => {
    const surveys = [{ id: 'track 0', band: [100, 200], rate: 0.05 }];
    const run = async (changes: Partial<WorldInput>) =>
      withoutTimes(await runOnce({ emitters, ...changes }, 'balanced'));
    expect(await run({ surveys })).toBe(await run({}));
  });
});

describe('the example worlds', () => {
  test('in the crowded one balanced detects soonest, and tracks better than the sweep', async () => {
    const { strategies } = await simulate({ ...exampleWorld('crowded'), seconds: 4 }, { runs: 2 });
    const [, thesis, sweep] = strategies.map(({ difference }) => difference);
    expect(thesis?.detectionSeconds?.mean).toBeGreaterThan(0);
    expect(sweep?.detectionSeconds?.mean).toBeGreaterThan(0);
    expect(sweep?.trackingErrorMetres?.mean).toBeGreaterThan(0);
  });

  test('balanced finds the emitters that the sweep never sees', async () => {
    const detected = async (strategy: SimulatedStrategy, seconds: number) => {
      const { strategies } = await simulate(
        { ...exampleWorld('in-step'), seconds },
        { runs: 1, strategies: [strategy] },
      );
      return strategies[0].groups.map(({ detectedShare }) => detectedShare?.mean);
    };
    const [same, double, outOfStep] = await detected('sweep', 6);
    expect(Math.max(Number(same), Number(double))).toBeLessThan(0.5);
    expect(await detected('sweep', 120)).toEqual([same, double, outOfStep]);
    expect(outOfStep).toBe(1);
    expect(await detected('balanced', 6)).toEqual([1, 1, 1]);
  });
});
