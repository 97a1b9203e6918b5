// Holds a learner's predictions to what made-up transmitters then do.
import { Random } from '@tuneplan/model';
import { RhythmLearner } from '@tuneplan/rhythms';
import { audible, between, sentUntil, type Transmitter } from './transmitters.js';

/** Kinds of transmitter with a rhythm, each for a mean gap. */
export const KINDS: Readonly<Record<string, (gapMs: number) => Transmitter>> = {
  'jitter of 20 ms': (gapMs) => ({ gapsMs: [gapMs], jitterMs: 20, loss: 0.1 }),
  'jitter of 1% of the period': (gapMs) => ({ gapsMs: [gapMs], jitterMs: gapMs / 100, loss: 0.1 }),
  'times to the second': (gapMs) => ({ gapsMs: [gapMs], jitterMs: 20, loss: 0.1, stepMs: 1000 }),
  '63% lost': (gapMs) => ({ gapsMs: [gapMs], jitterMs: 20, loss: 0.63 }),
  'two gaps': (gapMs) => ({ gapsMs: [0.48 * gapMs, 1.52 * gapMs], jitterMs: 20, loss: 0.1 }),
  'five gaps': (gapMs) => ({
    gapsMs: [0.59, 0.25, 1.36, 1.08, 1.72].map((share) => share * gapMs),
    jitterMs: 50,
    loss: 0.1,
  }),
  'each gap off by 50 ms': (gapMs) => ({ gapsMs: [gapMs], jitterMs: 5, walkMs: 50, loss: 0.1 }),
  'a period that swings by 0.1%': (gapMs) => ({
    gapsMs: [gapMs],
    jitterMs: 20,
    swing: 1e-3,
    loss: 0.1,
  }),
};

interface Judgement {
  /** For each prediction that came true, its error in spreads, and its spread. */
  readonly errors: number[];
  readonly spreadsMs: number[];
  /** The sum of the probabilities of all predictions, and how many transmissions could be heard. */
  expected: number;
  audible: number;
}

const [GAPS_TO_LEARN, GAPS_JUDGED] = [40, 60];

/**
 * Listens throughout to a transmitter for each seed, with a mean gap of 16 to 80 s. At each gap's
 * length it asks what the learner expects in the span of one gap, `gapsAhead` later.
 */
export function judgeForecasts(
  kind: (gapMs: number) => Transmitter,
  seeds: readonly number[],
  gapsAhead: number,
): Judgement {
  const judgement: Judgement = { errors: [], spreadsMs: [], expected: 0, audible: 0 };
  for (const seed of seeds) {
    const gapMs = between(new Random(-seed), 16_000, 80_000);
    const gaps = GAPS_TO_LEARN + GAPS_JUDGED;
    const all = audible(sentUntil((gaps + gapsAhead + 2) * gapMs, kind(gapMs), seed));
    const during = (fromMs: number): typeof all =>
      all.filter(({ atMs }) => atMs >= fromMs && atMs < fromMs + gapMs);
    const learner = new RhythmLearner();
    for (let gap = 0; gap < gaps; gap++) {
      const [fromMs, toMs] = [gap * gapMs, (gap + 1) * gapMs];
      learner.observe({ listened: [{ channel: 'c', fromMs, toMs }], heard: during(fromMs) });
      if (gap < GAPS_TO_LEARN) continue;
      const startMs = toMs + gapsAhead * gapMs;
      const predictions = learner.predict(startMs, startMs + gapMs);
      for (const { atMs, probability } of predictions)
        if (atMs >= startMs && atMs < startMs + gapMs) judgement.expected += probability;
      for (const { atMs } of during(startMs)) {
        judgement.audible++;
        const off = (each: { atMs: number }): number => Math.abs(atMs - each.atMs);
        const [nearest] = predictions.toSorted((a, b) => off(a) - off(b));
        if (!nearest || off(nearest) > gapMs / 8) continue;
        judgement.errors.push(off(nearest) / nearest.spreadMs);
        judgement.spreadsMs.push(nearest.spreadMs);
      }
    }
  }
  return judgement;
}
