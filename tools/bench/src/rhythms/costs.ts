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
      const start = performance.now();
      learner.observe({ heard, listened });
      learner.predict(toMs, toMs + HORIZON_MS);
      times.push(performance.now() - start);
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

export function costs(): void {
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  const heapMb = (): number => (collect(), process.memoryUsage().heapUsed / 1e6);
  const row = markdownTable(
    ...['sources', 'time', 'mean round, ms', 'p99, ms', 'slowest, ms', 'heap, MB', 'state, kB'],
  );
  const cars = { channel: 'window 0', source: 'cars', gapsMs: [30_000], random: true };
  const many = sensors(1000, 20, 1);
  const halves = [
    ['first half hour', HOUR_MS / 2],
    ['second half hour', HOUR_MS],
  ] as const;
  for (const [name, transmitters, parts] of [
    ['1,000 sensors', many, halves],
    ['1,000, a tenth random', many.map((each, at) => ({ ...each, random: at % 10 === 0 })), halves],
    [
      '12 sensors, and cars',
      [...sensors(12, 3, 1), cars],
      [
        ['days 1 to 10', 10 * DAY_MS],
        ['days 11 to 20', 20 * DAY_MS],
        ['days 21 to 30', 30 * DAY_MS],
      ],
    ],
  ] as const) {
    const before = heapMb();
    const { learner, playUntil } = rounds(transmitters);
    const summaryUntil = (untilMs: number): string[] => {
      const times = playUntil(untilMs);
      return [mean(times), quantile(times, 0.99), quantile(times, 1)].map((ms) =>
        ms.toPrecision(2),
      );
    };
    for (const [part, untilMs] of parts) {
      const times = summaryUntil(untilMs).map(Number);
      const heap = (heapMb() - before).toFixed(1);
      row(name, part, ...times, heap, Math.round(JSON.stringify(learner.snapshot()).length / 1000));
    }
  }
}
