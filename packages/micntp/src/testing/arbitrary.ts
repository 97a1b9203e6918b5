/*
 * Random instances of a family, small enough for exhaustive search. Independent random intervals
 * hardly ever make the matrices on which a false claim fails, so there are five layouts:
 *
 * - scattered: intervals on a small grid, rich in shared ends, points and duplicates;
 * - dotted: points, which make odd cycles when either side has several intervals;
 * - nested: a staircase on both sides, with costlier covers that span several steps, and more
 *   demanding targets in what several steps share;
 * - runs: a row of points under covers that cost about their length, so that many answers are close;
 * - ring, on a circle only: arcs of one length all the way round, which make odd cycles too.
 */
import { MultiInterval, type Interval } from '@tuneplan/intervals';
import fc from 'fast-check';
import type { Family } from '../family/family.js';
import { toFamily } from '../family/notation.js';
import { cutAtZero } from '../instance/arcs.js';
import { Circle } from '../instance/circle.js';
import type { Cover, Instance, Target } from '../instance/instance.js';
import { withConstraints } from './constraints.js';

export interface InstanceBounds {
  /** 7 by default. */
  maxCovers?: number;
  /** 7 by default. */
  maxTargets?: number;
}

/** A cover or a target before the family has its say. The weight becomes its cost or demand. */
interface Draft {
  intervals: Interval[];
  weight: number;
}

interface Layout {
  covers: Draft[];
  targets: Draft[];
  period?: number;
}

const MOST_INTERVALS = 4;
const MOST_COST = 6;
const MOST_DEMAND = 3;
const COVER_TYPES = ['a', 'b'];
const TARGET_TYPES = ['x', 'y'];

const upTo = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });

/** Instances that belong to `family`. Most are feasible, and they shrink to small ones. */
export function arbitraryInstance(
  family: Family | string,
  { maxCovers = 7, maxTargets = 7 }: InstanceBounds = {},
): fc.Arbitrary<Instance> {
  const parsed = toFamily(family);
  const bounds = { maxCovers, maxTargets };
  const onLine = fc.oneof(
    { arbitrary: scattered(parsed, bounds), weight: 3 },
    { arbitrary: dotted(parsed, bounds), weight: 2 },
    { arbitrary: nested(), weight: 3 },
    { arbitrary: runs(parsed, bounds), weight: 2 },
  );
  const wound = (): fc.Arbitrary<Layout> =>
    fc.tuple(onLine, upTo(4, 14)).map(([drafts, period]) => ({ ...drafts, period }));
  const layout = parsed.covers.period ? fc.oneof(wound(), ring()) : onLine;
  const choices = fc.array(fc.nat(11), { minLength: 16, maxLength: 16 });
  const measured = fc.oneof(fc.constant(TARGET_TYPES), fc.subarray(TARGET_TYPES));
  const measurable = fc.record({ a: measured, b: measured });
  const plain = fc
    .tuple(layout, choices, measurable)
    .map(([{ covers, targets, period }, picks, types]): Instance => {
      let drawn = 0;
      const pick = (): number => picks[drawn++ % picks.length];
      const { demand, separable } = parsed.targets;
      // On a circle, an interval may also be written with its high end a turn earlier.
      const respelt = <Item extends Cover | Target>(item: Item): Item => ({
        ...item,
        intervals: item.intervals.map(([low, high]) =>
          period && high - low < period && pick() % 2 === 1 ? [low, high - period] : [low, high],
        ),
      });
      const kept = admitted(covers, parsed.covers, maxCovers, period);
      return {
        variables: demand === 'none' ? 'binary' : demand,
        ...(separable && { separable }),
        ...(parsed.covers.type && { measurable: types }),
        ...(period && { period }),
        covers: kept.map((draft, place) => respelt(toCover(parsed, draft, `c${place}`, pick))),
        targets: admitted(targets, parsed.targets, maxTargets, period).map((draft, place) =>
          respelt(toTarget(parsed, draft, `t${place}`, kept, pick)),
        ),
      };
    });
  const { min, max, limits } = parsed.covers;
  const { penalty, minimizePenalty } = parsed.targets;
  const isConstrained = min || max || limits || penalty || minimizePenalty;
  return isConstrained ? plain.chain((instance) => withConstraints(parsed, instance)) : plain;
}

function weights(most: number): fc.Arbitrary<number> {
  return fc.oneof({ arbitrary: upTo(1, most), weight: 9 }, fc.constant(0));
}

function scattered(family: Family, bounds: Required<InstanceBounds>): fc.Arbitrary<Layout> {
  const grid = Math.max(8, bounds.maxCovers);
  const drafts = (
    parts: number,
    longest: number,
    heaviest: number,
    maxLength: number,
  ): fc.Arbitrary<Draft[]> => {
    const interval = fc
      .tuple(upTo(-2, grid), upTo(0, longest))
      .map(([low, length]): Interval => [low, low + length]);
    const intervals = fc.array(interval, {
      minLength: 1,
      maxLength: Math.min(parts, MOST_INTERVALS),
    });
    return fc.array(fc.record({ intervals, weight: weights(heaviest) }), {
      maxLength,
      size: 'max',
    });
  };
  return fc
    .record({
      covers: drafts(family.covers.intervals, 8, MOST_COST, bounds.maxCovers),
      targets: drafts(family.targets.intervals, 3, MOST_DEMAND, bounds.maxTargets),
      strays: upTo(0, 3).map((choice) => choice === 3),
    })
    .map(({ strays, ...layout }) => (strays ? layout : withoutStrays(family, layout)));
}

function dotted(family: Family, bounds: Required<InstanceBounds>): fc.Arbitrary<Layout> {
  const grid = Math.max(3, Math.ceil(Math.min(bounds.maxCovers, bounds.maxTargets) / 2));
  return upTo(3, grid).chain((count) => {
    const points = Array.from({ length: count }, (_, at): Interval => [at, at]);
    const singles = points.map((point): Draft => ({ intervals: [point], weight: 1 }));
    const groups = (parts: number): fc.Arbitrary<Draft[]> => {
      const intervals = fc.subarray(points, {
        minLength: Math.min(parts, 2),
        maxLength: Math.min(parts, MOST_INTERVALS, count - 1),
      });
      const group = fc.record({ intervals, weight: weights(2) });
      return fc.array(group, { minLength: count, maxLength: 2 * count, size: 'max' });
    };
    return fc
      .oneof(
        groups(family.covers.intervals).map((covers) => ({ covers, targets: singles })),
        groups(family.targets.intervals).map((targets) => ({ covers: singles, targets })),
      )
      .map((layout) => withoutStrays(family, layout));
  });
}

function nested(): fc.Arbitrary<Layout> {
  return fc.tuple(upTo(3, 4), upTo(0, 2)).chain(([count, slack]) => {
    const length = count - 1 + slack;
    const steps = Array.from({ length: count }, (_, step): Draft => ({
      intervals: [[step, step + length]],
      weight: 1,
    }));
    const trim = fc.constantFrom(0, 0, 0, 0, 0, 1);
    const run = fc.tuple(trim, trim, fc.constantFrom(2, 2, 2, 2, 1, 3));
    const stepsAnd = (span: (first: number, last: number) => Interval): fc.Arbitrary<Draft[]> =>
      fc.array(run, { minLength: 1, maxLength: 2 }).chain((runs) => {
        const all = runs
          .map(([left, right, weight]): Draft => ({
            intervals: [span(left, count - 1 - right)],
            weight,
          }))
          .concat(steps);
        return fc.shuffledSubarray(all, { minLength: all.length });
      });
    return fc.record({
      covers: stepsAnd((first, last) => [first, last + length]),
      targets: stepsAnd((first, last) => [last, first + length]),
    });
  });
}

function runs(family: Family, bounds: Required<InstanceBounds>): fc.Arbitrary<Layout> {
  const count = Math.max(1, Math.min(bounds.maxCovers, bounds.maxTargets));
  const parts = Math.min(family.covers.intervals, 2);
  const run = fc
    .tuple(upTo(-1, count - 1), upTo(0, Math.ceil(count / parts / 2) + 1))
    .map(([low, length]): Interval => [low, low + length]);
  const cover = fc
    .tuple(fc.array(run, { minLength: parts, maxLength: parts }), upTo(1, 2))
    .map(([intervals, extra]) => ({
      intervals,
      weight: Math.ceil(MultiInterval.of(intervals).totalLength / 2) + extra,
    }));
  const exactly = (length: number): fc.ArrayConstraints => ({
    minLength: length,
    maxLength: length,
  });
  return fc
    .tuple(fc.array(cover, exactly(bounds.maxCovers)), fc.array(upTo(1, 2), exactly(count)))
    .map(([covers, demands]) =>
      withoutStrays(family, {
        covers,
        targets: demands.map((weight, at) => ({ intervals: [[at, at]], weight })),
      }),
    );
}

function ring(): fc.Arbitrary<Layout> {
  return fc.tuple(upTo(3, 7), upTo(1, 3)).chain(([period, length]) => {
    const steps = (lengths: fc.Arbitrary<number>, heaviest: number): fc.Arbitrary<Draft[]> =>
      fc
        .array(fc.tuple(lengths, upTo(1, heaviest)), { minLength: period, maxLength: period })
        .map((drawn) =>
          drawn.map(([own, weight], at) => ({ intervals: [[at, at + own]], weight })),
        );
    return fc.record({
      covers: steps(fc.constantFrom(length, length, length, length + 2), MOST_COST),
      targets: steps(fc.constantFrom(0, 0, 1), MOST_DEMAND),
      period: fc.constant(period),
    });
  });
}

function withoutStrays(family: Family, { covers, targets }: Layout): Layout {
  const sets = covers.map(({ intervals }) => MultiInterval.of(intervals));
  const isHeld = ({ intervals }: Draft): boolean =>
    sets.some((set) =>
      intervals[family.targets.separable ? 'some' : 'every']((part) => set.contains(part)),
    );
  return { covers, targets: targets.filter(isHeld) };
}

function admitted(
  all: Draft[],
  side: { noContainment: boolean },
  most: number,
  period?: number,
): Draft[] {
  const sets: MultiInterval[] = [];
  const isFree = ({ intervals }: Draft): boolean => {
    const set = MultiInterval.of(period ? cutAtZero(intervals, new Circle(period)) : intervals);
    if (sets.some((other) => other.contains(set) || set.contains(other))) return false;
    sets.push(set);
    return true;
  };
  return (side.noContainment ? all.filter(isFree) : all).slice(0, most);
}

function toCover({ covers }: Family, draft: Draft, id: string, pick: () => number): Cover {
  return {
    id,
    intervals: draft.intervals,
    ...(covers.cost && { cost: draft.weight + (pick() === 11 ? 0.3 : 0) }),
    ...(covers.type && { type: COVER_TYPES[pick() % COVER_TYPES.length] }),
  };
}

function toTarget(
  family: Family,
  draft: Draft,
  id: string,
  covers: Draft[],
  pick: () => number,
): Target {
  const { intervals, weight } = draft;
  const { demand, size } = family.targets;
  // Mostly the length of one that holds it, which rules out the longer ones and leaves an answer.
  const limit = ([low, high]: Interval): number | null => {
    const lengths = covers
      .flatMap((cover) => MultiInterval.of(cover.intervals).intervals)
      .flatMap(([from, to]) => (from <= low && high <= to ? to - from : []));
    const kind = pick() % 6;
    if (kind === 0) return null;
    return kind > 1 && lengths.length > 0
      ? lengths[pick() % lengths.length]
      : high - low + (pick() % 6);
  };
  return {
    id,
    intervals,
    ...(demand !== 'none' && { demand: demand === 'continuous' ? weight / (1 + pick()) : weight }),
    ...(size && { size: intervals.map(limit) }),
    ...(family.covers.type && { type: TARGET_TYPES[pick() % TARGET_TYPES.length] }),
  };
}
