/*
 * Random instances over every constraint and magnitude. Each is first drawn exactly: its intervals
 * on a grid of whole numbers, and its other numbers as decimals. Only then is it written in floating
 * point, as a user would type or compute it, so what it means never depends on rounding.
 */
import type { Instance, SolveOptions, Variables } from '@tuneplan/micntp';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { Fraction, ONE, ZERO } from './fraction.js';

export interface Case {
  instance: Instance;
  options: SolveOptions;
  variables: Variables;
  minimize: 'cost' | 'penalty';
  covers: { cost: Fraction; min?: Fraction; max?: Fraction }[];
  /** `holders` says for each cover whether it contains the target. */
  targets: { demand: Fraction; penalty?: Fraction; holders: boolean[] }[];
  limits: { max: Fraction; weights: Fraction[] }[];
}

type Span = [number, number];

class Dice {
  private readonly generator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(Math.imul(seed, 0x9e3779b1));
    // Neighbouring seeds start alike.
    for (let turn = 0; turn < 8; turn++) this.generator.next();
  }

  chance(share: number): boolean {
    return uniformFloat64(this.generator) < share;
  }

  whole(least: number, most: number): number {
    return least + Math.floor(uniformFloat64(this.generator) * (most - least + 1));
  }

  pick<T>(...choices: T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }

  list<T>(least: number, most: number, draw: (at: number) => T): T[] {
    return Array.from({ length: this.whole(least, most) }, (_, at) => draw(at));
  }
}

/** A way of drawing numbers up to 10^`most`: equal, small, close together, or of any size. */
function magnitudes(dice: Dice, most: number, fractional: boolean): () => Fraction {
  const power = dice.whole(2, most);
  const base = 10 ** power - 20;
  const places = fractional ? dice.pick(0, 0, 1, 2, 6, 12) : 0;
  const shared = Fraction.decimal(dice.pick(base, base + 1, 1));
  return dice.pick(
    () => shared,
    () => Fraction.decimal(dice.whole(0, 4)),
    () => Fraction.decimal(dice.whole(1, 30), -places),
    () => Fraction.decimal(base + dice.whole(0, 20), -Math.min(places, power < 14 ? 12 : 0)),
    () => Fraction.decimal(dice.whole(1, 10 ** Math.min(power, 13)), -places),
    () => Fraction.decimal(dice.whole(1, 99), dice.whole(-places, most - 2)),
  );
}

/** Spans on a grid: anywhere, as points that make odd cycles, or as stairs without containment. */
function layout(dice: Dice, grid: number): { covers: Span[][]; targets: Span[][] } {
  const span = (longest: number): Span => {
    const low = dice.whole(0, grid - 1);
    return [low, low + dice.whole(0, longest)];
  };
  const points = Array.from({ length: grid }, (_, at): Span[] => [[at, at]]);
  const pairs = (): Span[][] =>
    dice.list(grid, 7, () => dice.list(2, dice.pick(2, 3), () => span(0)));
  const [coverParts, targetParts] = [dice.pick(1, 1, 1, 2, 3), dice.pick(1, 1, 1, 2)];
  const scattered = dice.list(1, 6, () => dice.list(1, targetParts, () => span(2)));
  const stair = dice.whole(1, 3);
  const stairs = points.map(([[at]]): Span[] => [[at, at + stair]]);
  const uneven = points.map(([[at]]): Span[] => [[at, at + stair + dice.whole(0, 2)]]);
  return dice.pick(
    {
      covers: dice.list(2, 7, () => dice.list(1, coverParts, () => span(grid))),
      targets: scattered,
    },
    { covers: pairs(), targets: points },
    { covers: points, targets: pairs() },
    { covers: dice.pick(stairs, uneven), targets: dice.pick(points, scattered) },
    { covers: [...stairs, [span(grid)]], targets: [...stairs, [span(0)]] },
  );
}

/** The length of the part of a cover that holds a span, by the half steps in it, or Infinity. */
function holdingLength(cover: Span[], [low, high]: Span, period: number | undefined): number {
  const turn = 2 * (period ?? 1000);
  const place = (half: number): number => ((half % turn) + turn) % turn;
  const filled = new Set<number>();
  for (const [from, to] of cover)
    for (let half = 2 * from; half <= 2 * to; half++) filled.add(place(half));
  if (filled.size === turn) return turn / 2;
  let [first, last] = [2 * low, 2 * low];
  if (!filled.has(place(first))) return Infinity;
  while (filled.has(place(first - 1))) first--;
  while (filled.has(place(last + 1))) last++;
  return last >= 2 * high ? (last - first) / 2 : Infinity;
}

interface Notation {
  length(steps: number): number;
  written(span: Span): Span;
}

/**
 * How the grid is written: in steps of a decimal, or of a fraction such as 20 minutes or a seventh
 * of 2π, which no decimal holds. On a circle, each span may lie in another turn.
 */
function notation(dice: Dice, period: number | undefined): Notation {
  const isDecimal = dice.chance(period === undefined ? 0.8 : 0.4);
  const [unit, origin] = isDecimal
    ? dice.pick([1, 0], [1, 0], [0.1, 1], [0.07, -3], [0.001, 1.7e12], [1, 1.7e15], [1e-9, 5])
    : [dice.pick(1, 20, 24, 2 * Math.PI, 1e-7, 86_400), dice.pick(0, 0, 1, -3, 1000)];
  const parts = dice.pick(3, 7, 60, period ?? 9);
  const length = (steps: number): number =>
    isDecimal ? Number((steps * unit).toPrecision(unit === 1 ? 17 : 15)) : (steps * unit) / parts;
  // Some ends have a turn added in floating point.
  const end = (steps: number): number =>
    period !== undefined && !isDecimal && dice.chance(0.3)
      ? length(steps - period) + length(period)
      : length(steps);
  const written = ([low, high]: Span): Span => {
    if (period === undefined) return [length(origin + low), length(origin + high)];
    const start = origin + period * dice.pick(0, 0, 0, 1, -1, 7);
    const back = high - low < period && dice.chance(0.5) ? period : 0;
    return [end(start + low), end(start + high - back)];
  };
  return { length, written };
}

export function drawCase(seed: number): Case {
  const dice = new Dice(seed);
  const variables = dice.pick<Variables>('binary', 'integer', 'integer', 'continuous');
  const uses = (share: number): ((each?: number) => boolean) => {
    const used = dice.chance(share);
    return (each = 0.5) => used && dice.chance(each);
  };
  const [sized, typed, floored, capped, soft] = [0.2, 0.1, 0.2, 0.25, 0.3].map(uses);
  const grid = dice.whole(3, 6);
  const period = dice.chance(0.25) ? grid : undefined;
  const spans = layout(dice, grid);
  const separable = dice.chance(spans.targets.every((parts) => parts.length > 1) ? 0.9 : 0.3);
  const costOf = magnitudes(dice, 15, true);
  const penaltyOf = dice.pick(costOf, magnitudes(dice, 15, true));
  const amountOf =
    variables === 'binary' || dice.chance(0.25)
      ? dice.pick(
          () => ONE,
          () => Fraction.decimal(dice.pick(1, 1, 1, 2, 2, 0)),
        )
      : magnitudes(dice, 9, variables === 'continuous' || dice.chance(0.2));

  const coverTypes = spans.covers.map(() => (typed() ? 'narrow' : undefined));
  const covers = spans.covers.map(() => {
    const min = floored(0.3) ? (variables === 'binary' ? ONE : amountOf()) : undefined;
    const above = variables === 'continuous' ? min : min?.ceil();
    return { cost: costOf(), min, max: capped() ? amountOf().plus(above ?? ZERO) : undefined };
  });
  const drawn = spans.targets.map((parts) => {
    const size = parts.map(([low, high]) => (sized() ? high - low + dice.whole(0, 4) : null));
    const type = typed() ? 'special' : undefined;
    const holders = spans.covers.map((cover, at) => {
      const lengths = parts.map((part) => holdingLength(cover, part, period));
      const held = lengths.map((length, part) => length <= (size[part] ?? Number.MAX_VALUE));
      return !(type && coverTypes[at]) && (separable ? held.includes(true) : !held.includes(false));
    });
    return {
      parts,
      size,
      type,
      holders,
      demand: amountOf(),
      penalty: soft(0.7) ? penaltyOf() : undefined,
    };
  });
  const targets = dice.chance(0.1) ? drawn : drawn.filter(({ holders }) => holders.includes(true));
  // A limit is what some amounts add up to, or just beside that, so it often binds.
  const limits = dice.list(0, dice.chance(0.3) ? 2 : 0, () => {
    const by = dice.pick('amount', 'cost') as 'amount' | 'cost';
    const counted = dice.chance(0.5) ? undefined : covers.map(() => dice.chance(0.6));
    const weights = covers.map(({ cost }, at) =>
      counted?.[at] === false ? ZERO : by === 'cost' ? cost : ONE,
    );
    const total = Fraction.sum(
      weights.map((weight) => (dice.chance(0.6) ? weight.times(amountOf()) : ZERO)),
    );
    const beside = total.plus(Fraction.decimal(dice.pick(0, 0, 1, -1)));
    const [digits, exponent] = Math.max(0, beside.toNumber()).toExponential(12).split('e');
    return {
      by,
      counted,
      weights,
      max: Fraction.decimal(Number(digits.replace('.', '')), Number(exponent) - 12),
    };
  });
  const minimize = soft(0.3) ? 'penalty' : 'cost';

  const { length, written } = notation(dice, period);
  // Now and then a whole demand is the result of a sum that came out a little high.
  const demandOf = (demand: Fraction): number =>
    demand.toNumber() *
    (variables !== 'continuous' && demand.toNumber() < 1e9 && dice.chance(0.05)
      ? 1 + Number.EPSILON
      : 1);
  const instance: Instance = {
    variables,
    separable,
    minimize,
    period: period && length(period),
    measurable: { narrow: [] },
    covers: covers.map(({ cost, min, max }, at) => ({
      id: `c${at}`,
      intervals: spans.covers[at].map(written),
      type: coverTypes[at],
      cost: cost.toNumber(),
      min: min?.toNumber(),
      max: max?.toNumber(),
    })),
    targets: targets.map(({ parts, size, type, demand, penalty }, at) => ({
      id: `t${at}`,
      intervals: parts.map(written),
      size: size.map((limit) => (limit === null ? null : length(limit))),
      type,
      demand: demandOf(demand),
      penalty: penalty?.toNumber(),
    })),
    limits: limits.map(({ by, counted, max }, at) => ({
      id: `l${at}`,
      by,
      max: max.toNumber(),
      covers: counted?.flatMap((counts, cover) => (counts ? `c${cover}` : [])),
    })),
  };
  const canSearch = variables !== 'continuous';
  const options: SolveOptions = {
    seed,
    ...(canSearch && dice.chance(0.2) && { method: dice.pick('mip', 'portfolio') as 'mip' }),
    ...(dice.chance(0.05) && { timeLimit: 0 }),
    ...(dice.chance(0.05) && { gap: dice.pick(0.001, 0.1) }),
    ...(dice.chance(0.1) && {
      start: Object.fromEntries(covers.map((_, at) => [`c${at}`, amountOf().toNumber()])),
    }),
  };
  return { instance, options, variables, minimize, covers, targets, limits };
}
