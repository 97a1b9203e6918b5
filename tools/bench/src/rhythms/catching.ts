// What one dongle catches by the learner's predictions, beside blind hopping and the clairvoyant.
import assert from 'node:assert/strict';
import { seeds } from '@tuneplan/test-support';
import { HOUR_MS } from '@tuneplan/test-support/rhythms';
import { markdownTable, mean } from '../figures.js';
import { logged, madeUp, sensors, withOddOnes } from './airs.js';
import {
  foresee,
  hopBlindly,
  isCaught,
  learnAndFollow,
  type Air,
  type Message,
  type Stays,
} from './dongle.js';

const HOPS_MS = [1000, 2000, 5000, 10_000, 20_000, 30_000, 60_000, 120_000, 300_000, 600_000];
const SEEDS = seeds(10);
/** A source with fewer messages than this has no share of its own. */
const FEWEST_MESSAGES = 10;

interface Run {
  readonly air: Air;
  readonly stays: Stays;
}

function printRow(
  row: (...cells: string[]) => void,
  name: string,
  runs: readonly Run[],
  [fromHours, toHours]: readonly [number, number],
): void {
  const results = runs.map(({ air, stays }) => {
    const counted = air.messages.filter(
      ({ atMs }) => atMs >= fromHours * HOUR_MS && atMs < toHours * HOUR_MS,
    );
    const share = (of: Stays, messages: readonly Message[] = counted): number =>
      messages.filter((message) => isCaught(air, of, message)).length / messages.length;
    const bySource = [...new Set(counted.map(({ source }) => source))]
      .filter((source) => !source.startsWith('random'))
      .map((name) => counted.filter(({ source }) => source === name))
      .filter(({ length }) => length >= FEWEST_MESSAGES);
    const result = {
      blind: HOPS_MS.map((stayMs) => share(hopBlindly(air, stayMs))),
      learnt: share(stays),
      best: share(foresee(air, counted)),
      worstSource: Math.min(...bySource.map((messages) => share(stays, messages))),
    };
    assert.ok(
      result.best >= Math.max(result.learnt, ...result.blind),
      'the clairvoyant was beaten',
    );
    return result;
  });
  const blind = Math.max(...HOPS_MS.map((_, at) => mean(results.map((each) => each.blind[at]))));
  const [learnt, best] = [results.map((each) => each.learnt), results.map((each) => each.best)];
  const worstSource = Math.min(...results.map((each) => each.worstSource));
  row(
    name,
    ...[blind, mean(learnt), Math.min(...learnt), mean(best)].map((share) => share.toFixed(3)),
    `${((100 * mean(learnt)) / mean(best)).toFixed(1)}%`,
    worstSource === Infinity ? '' : worstSource.toFixed(2),
  );
}

export function catching(): void {
  const row = markdownTable(
    ...['on the air', 'blind hopping', 'learning', 'its worst run', 'clairvoyant'],
    ...['of the clairvoyant', 'worst source'],
  );
  const random = (seed: number): ReturnType<typeof sensors> =>
    sensors(12, 3, seed).map((each) => ({
      ...each,
      source: `random ${each.source}`,
      random: true,
    }));
  for (const [name, transmittersFor] of [
    ['12 sensors in 3 windows', (seed: number) => sensors(12, 3, seed)],
    ['20 sensors in 4 windows', (seed: number) => sensors(20, 4, seed)],
    ['12, with three odd ones', (seed: number) => withOddOnes(sensors(12, 3, seed))],
    ['12 with no rhythm', random],
  ] as const) {
    const runs = SEEDS.map((seed) => {
      const air = madeUp(transmittersFor(seed), 2, seed);
      return { air, stays: learnAndFollow(air, seed) };
    });
    printRow(row, name, runs, [0.5, 2]);
  }

  const three = ['thermometers', 'weather-station', 'one-sensor'];
  for (const logs of [three, [...three, 'meters-a']]) {
    const air = logged(logs, 6);
    if (!air) return;
    const runs = SEEDS.map((seed) => ({ air, stays: learnAndFollow(air, seed) }));
    printRow(row, `${logs.length} logs, hours 2 and 3`, runs, [1, 3]);
    printRow(row, `${logs.length} logs, hours 4 to 6`, runs, [3, 6]);
  }
}
