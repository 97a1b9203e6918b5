import { listGoals, resolveScenario } from '@tuneplan/model';
import { createPlanner } from '@tuneplan/planner';
import { churn, experimentScenario, runExperiment, standardScenario } from '@tuneplan/simulator';
import { describe, expect, test } from 'vitest';
import { experimentNamed } from '../src/experiments/definitions.js';
import { mean } from '../src/statistics.js';

describe('generated scenarios', () => {
  test('the standard one is valid and servable, with its load, widths and limits', () => {
    const scenario = standardScenario({ load: 5, size: 10 });
    expect(listGoals(resolveScenario(scenario)).unservable).toEqual([]);
    expect(scenario.tracks).toHaveLength(4000);
    expect(scenario.tracks.reduce((sum, { rate = 0 }) => sum + rate, 0)).toBeCloseTo(50, 9);
    expect(scenario.surveys).toMatchObject([{ band: [1e9, 61e9], rate: 0.5 }]);
    const emitters = scenario.tracks.flatMap((track) => track.emitters);
    const margins = emitters.flatMap(({ band, maxBandwidth }) =>
      maxBandwidth ? maxBandwidth - band[1] + band[0] : [],
    );
    expect(mean(emitters.map(({ band }) => band[1] - band[0])) / 50.5e6).toBeCloseTo(1, 1);
    expect(margins.length / emitters.length).toBeCloseTo(0.3, 1);
    expect(Math.abs(mean(margins) / 50e6 - 1)).toBeLessThan(0.1);
  });

  test('churn replaces 1% of the tracks, and moves the other rates by up to 5%', () => {
    const scenario = standardScenario();
    const { removed, tracks } = churn(scenario).next().value;
    expect(
      scenario.tracks
        .filter(({ id }, at) => tracks[at].id !== id)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(removed.toSorted());
    expect(removed).toHaveLength(4);
    const moves = tracks.map(({ rate = 0 }, at) =>
      Math.abs(rate / Number(scenario.tracks[at].rate) - 1),
    );
    expect(Math.max(...moves)).toBeCloseTo(0.05, 2);
  });

  test.each([
    ['tracks', 400, 1, false, 0],
    ['emitters', 40, 10, false, 0],
    ['bandwidth', 200, 1, true, 0],
    ['survey', 400, 1, false, 0.1],
  ] as const)(
    '%s ends with %i tracks of %i emitters',
    (name, count, emitters, limited, surveyRate) => {
      const { tracks, surveys } = experimentScenario(name, { tracks: undefined });
      expect(
        tracks.map((track) => track.emitters.map((emitter) => 'maxBandwidth' in emitter)),
      ).toEqual(Array(count).fill(Array(emitters).fill(limited)));
      expect(tracks.reduce((sum, { rate = 0 }) => sum + rate, 0)).toBeCloseTo(1, 9);
      expect(surveys[0]?.rate ?? 0).toBe(surveyRate);
    },
  );

  test('one past a limit is refused before it is built', () => {
    expect(() => standardScenario({ tracks: 1e12 })).toThrow('over the limit of 50,000');
    expect(() => standardScenario({ emitters: 1e9 })).toThrow('over the limit of 100,000');
    expect(() => standardScenario({ limited: 2 })).toThrow('limited: expected at most 1, got 2');
  });
});

describe('experiments', () => {
  test('they have the ranges of the thesis', () => {
    expect(experimentNamed('tracks').values).toEqual(
      Array.from({ length: 41 }, (_, at) => 10 * at),
    );
    expect(experimentNamed('survey').values).toEqual(experimentNamed('tracks').values);
    expect(experimentNamed('emitters').values.join()).toBe('0,1,2,3,4,5,6,7,8,9,10');
    expect(experimentNamed('bandwidth').values.join()).toBe(
      '0,0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1',
    );
  });

  test('no tracks need no block, one track needs one, and more vary with the scenario', async () => {
    const { rows } = await runExperiment('tracks', { repeats: 4, at: [100, 0, 1] });
    expect(rows.map(({ x }) => x)).toEqual([0, 1, 100]);
    for (const [none, one, many] of [rows, rows.map(({ balanced }) => balanced)]) {
      expect(none).toMatchObject({ uniqueBlocks: 0, nonZeroBlocks: 0 });
      expect(one).toMatchObject({
        uniqueBlocks: 1,
        nonZeroBlocks: 1,
        deviation: { uniqueBlocks: 0 },
      });
      expect(many.deviation.uniqueBlocks).toBeGreaterThan(0);
      expect(many.totalMs).toBeGreaterThanOrEqual(many.blockMs + many.lpMs + many.constructionMs);
    }
    expect(rows[2].balanced.uniqueBlocks).toBeLessThan(rows[2].uniqueBlocks);
  });

  test("a row's own figures are those of thesis", async () => {
    const [row] = (await runExperiment('survey', { repeats: 1, at: [0] })).rows;
    const planner = await createPlanner(experimentScenario('survey', { tracks: 0 }), {
      strategy: 'thesis',
    });
    planner.nextPlan();
    expect(row).toMatchObject({
      uniqueBlocks: planner.statistics?.blocks,
      nonZeroBlocks: planner.statistics?.blocksInUse,
    });
  });

  test('counts depend on the seed, and not on which other values are run', async () => {
    const blocks = async (seed: number, at: number[]) =>
      (await runExperiment('bandwidth', { repeats: 2, seed, at })).rows.at(-1)?.uniqueBlocks;
    const first = await blocks(1, [0.5]);
    expect(await blocks(1, [0, 0.5])).toBe(first);
    expect(await blocks(2, [0.5])).not.toBe(first);
  });

  test('bad options are refused', async () => {
    await expect(runExperiment('track' as never)).rejects.toThrow('did you mean "tracks"?');
    await expect(runExperiment('tracks', { repeats: 0 })).rejects.toThrow(
      'repeats: expected 1 or more',
    );
    await expect(runExperiment('tracks', { at: [1.5] })).rejects.toThrow(
      'expected a whole number, got 1.5',
    );
  });
});
