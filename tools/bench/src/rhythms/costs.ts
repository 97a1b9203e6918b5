// The learner's time and memory, with many sources and over a long time.
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { RhythmLearner, type Sighting } from '@tuneplan/rhythms';
import { HOUR_MS, transmissions, type Transmitter } from '@tuneplan/test-support/rhythms';
import { markdownTable, mean, quantile } from '../figures.js';
import { sensors } from './airs.js';

/** A round reports this much, and asks for the predictions of a little more. */
const [ROUND_MS, HORIZON_MS] = [2000, 5000];
const DAY_MS = 24 * HOUR_MS;

/** Each window has a receiver, which is deaf for a millisecond of each round so that stays do not merge. */
function rounds(transmitters: readonly Transmitter[]): {
  learner: RhythmLearner;
  playUntil: (untilMs: number) => number[];
} {
  const learner = new RhythmLearner();
  const windows = [...new Set(transmitters.map(({ channel = '' }) => channel))];
  const streams = transmitters.map((each, at) => transmissions(each, at + 1));
  const coming = streams.map((stream) => stream.next().value);
  let [nowMs, cars] = [0, 0];

  const playUntil = (untilMs: number): number[] => {
    const times: number[] = [];
    for (; nowMs < untilMs; nowMs += ROUND_MS) {
      const toMs = nowMs + ROUND_MS;
      const heard: Sighting[] = [];
      streams.forEach((stream, at) => {
        for (; coming[at].atMs < toMs; coming[at] = stream.next().value) {
          const { channel, source, atMs, forMs, lost } = coming[at];
          if (!lost)
            heard.push({
              channel,
              source: source === 'cars' ? `car ${cars++}` : source,
              atMs,
              forMs,
            });
        }
      });
      const listened = windows.map((channel) => ({ channel, fromMs: nowMs + 1, toMs }));
      const start = process.cpuUsage();
      learner.observe({ heard, listened });
      learner.predict(toMs, toMs + HORIZON_MS);
      const { user, system } = process.cpuUsage(start);
      times.push((user + system) / 1000);
    }
    const periods = new Map(learner.sources(nowMs).map((each) => [each.source, each.periodMs]));
    const rhythmic = transmitters.filter(({ random }) => !random);
    const found = rhythmic.filter(
      ({ source = '', gapsMs }) => Math.abs((periods.get(source) ?? 0) - gapsMs[0]) < 20,
    );
    assert.ok(found.length >= 0.99 * rhythmic.length, `only ${found.length} periods were found`);
    return times;
  };
  return { learner, playUntil };
}

/** Prints a row for each part of the run, which is given by its name and its end. */
function measure(
  row: (...cells: (string | number)[]) => void,
  name: string,
  transmitters: readonly Transmitter[],
  parts: Record<string, number>,
): void {
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  const heapMb = (): number => (collect(), process.memoryUsage().heapUsed / 1e6);
  const before = heapMb();
  const { learner, playUntil } = rounds(transmitters);
  // The rounds' times are gone when it returns, and so are not counted in the heap.
  const summaryUntil = (untilMs: number): number[] => {
    const times = playUntil(untilMs);
    const figures = [mean(times), quantile(times, 0.99), quantile(times, 1)];
    return figures.map((ms) => Number(ms.toPrecision(2)));
  };
  for (const [part, untilMs] of Object.entries(parts)) {
    const times = summaryUntil(untilMs);
    const heap = (heapMb() - before).toFixed(1);
    row(name, part, ...times, heap, Math.round(JSON.stringify(learner.snapshot()).length / 1000));
  }
}

const COLUMNS = [
  'sources',
  'time',
  'mean round, ms',
  'p99, ms',
  'slowest, ms',
  'heap, MB',
  'state, kB',
];

export function crowd(): void {
  const row = markdownTable(...COLUMNS);
  const many = sensors(1000, 20, 1);
  const halves = { 'first half hour': HOUR_MS / 2, 'second half hour': HOUR_MS };
  measure(row, '1,000 sensors', many, halves);
  const mixed = many.map((each, at) => ({ ...each, random: at % 10 === 0 }));
  measure(row, 'a tenth of them random', mixed, halves);
}

export function month(): void {
  const cars = { channel: 'window 0', source: 'cars', gapsMs: [30_000], random: true };
  measure(markdownTable(...COLUMNS), '6 sensors, and cars', [...sensors(6, 3, 1), cars], {
    'days 1 to 10': 10 * DAY_MS,
    'days 11 to 20': 20 * DAY_MS,
    'days 21 to 30': 30 * DAY_MS,
  });
}
