/* Targets for the usual ways of saying what is needed: all of a span, or so many in each period. */
import { didYouMean } from '@tuneplan/documents';
import { MultiInterval, upperBound, type Interval } from '@tuneplan/intervals';
import { MicntpError } from './error.js';
import { Circle } from './instance/circle.js';
import type { Cover, Target } from './instance/instance.js';
import { noiseIn } from './instance/rounding.js';
import { checkLimit } from './limits.js';
import { show } from './messages.js';

export interface SpanOptions {
  /** Cuts the span into pieces of this length, from its low end. */
  step?: number;
  /** Cuts it wherever one of these covers starts or ends, so that they can relieve each other. */
  covers?: readonly Pick<Cover, 'intervals'>[];
  /** The instance's, if it has one. */
  period?: number;
  /**
   * One number for the whole span; a curve, as a list with one for each step; or a function of a
   * piece's ends. A list needs no `step`: it then divides the span evenly.
   */
  demand?: number | readonly number[] | ((low: number, high: number) => number);
  /** For each unit that a step lacks. The pieces of a step share it by their lengths. */
  penalty?: number;
  type?: string;
  /** Ids are `low-high`, after this and a space if it is given. */
  name?: string;
}

const OPTIONS = ['step', 'covers', 'period', 'demand', 'penalty', 'type', 'name'];

/**
 * Targets that together ask for all of a span. A single target would have to lie in one cover, so
 * the span is cut into pieces. On a circle, a span that ends below its start passes 0.
 *
 * @param options Must give `step`, `covers` or a list as `demand`, to say where to cut.
 * @throws MicntpError `invalid-input` for a bad option, and IntervalError for a bad span or step.
 * @example
 * targetsOver([8, 16], { demand: [2, 3] }); // "8-12" with a demand of 2, and "12-16" with 3
 */
export function targetsOver(span: Interval, options: SpanOptions): Target[] {
  for (const key of Object.keys(options ?? {})) {
    if (!OPTIONS.includes(key)) refuse(`unknown option ${show(key)}; ${didYouMean(key, OPTIONS)}`);
  }
  const { step, covers, period, demand, penalty, type, name } = options ?? {};
  if (period !== undefined && !(period > 0 && period < Infinity)) {
    refuse(`period: expected a finite number above 0, got ${show(period)}`);
  }
  const curve = typeof demand === 'object' ? demand : undefined;
  if (step === undefined && covers === undefined && curve === undefined) {
    refuse('expected a step, the covers or a list of demands, to know where to cut the span');
  }
  const steps = stepsOf(span, step, curve?.length, period);
  if (curve !== undefined && curve.length !== steps.length) {
    refuse(`demand: expected one for each of the ${steps.length} steps, got ${curve.length}`);
  }
  const circle =
    period === undefined ? undefined : new Circle(period, covers ?? [], [{ intervals: steps }]);
  const ends = covers?.flatMap(({ intervals }) => intervals.flat()) ?? [];
  const cuts = Float64Array.from(new Set(ends.map((end) => circle?.placeOf(end) ?? end))).sort();
  const targets = (circle ? steps : alignedTo(cuts, steps)).flatMap((whole, at) =>
    piecesOf(whole, cuts, circle).map(([low, high]): Target => {
      const needed = typeof demand === 'function' ? demand(low, high) : (curve?.[at] ?? demand);
      return {
        id: `${name === undefined ? '' : `${name} `}${low}-${high}`,
        intervals: [[low, high]],
        ...(needed !== undefined && { demand: needed as number }),
        ...(penalty !== undefined && { penalty: shareOf(penalty, [low, high], whole, period) }),
        ...(type !== undefined && { type }),
      };
    }),
  );
  checkLimit(targets.length, 'targets', 'the pieces of the span');
  return targets;
}

function shareOf(penalty: number, piece: Interval, whole: Interval, period = 0): number {
  const lengthOf = ([low, high]: Interval): number => high - low + (high < low ? period : 0);
  return lengthOf(piece) === lengthOf(whole)
    ? penalty
    : (penalty * lengthOf(piece)) / lengthOf(whole);
}

function stepsOf(span: Interval, step?: number, count?: number, period?: number): Interval[] {
  const passesZero = period !== undefined && span?.[1] < span?.[0];
  const whole = MultiInterval.of([passesZero ? [span[0], span[1] + period] : span]);
  const length = step ?? (count && whole.totalLength / count);
  return length === undefined || (step === undefined && length === 0)
    ? [...whole]
    : whole.splitEvery(length);
}

/**
 * Steps on a line, where those that meet within rounding of a cut meet exactly there. Five steps of
 * ⅓ fall short of 5/3, and would leave a sliver with the next step's demand.
 */
function alignedTo(cuts: Float64Array, steps: Interval[]): Interval[] {
  const [first, last] = [steps[0][0], steps[steps.length - 1][1]];
  const aligned = (end: number): number => {
    if (end === first || end === last || Number.isInteger(end)) return end;
    const next = upperBound(cuts, end);
    const cut = cuts[next] - end < end - cuts[next - 1] || next === 0 ? cuts[next] : cuts[next - 1];
    const doubt = 2 * (noiseIn(end) + Number.EPSILON * Math.abs(first));
    return Math.abs(cut - end) <= doubt ? cut : end;
  };
  return steps.map(([low, high]) => [aligned(low), aligned(high)]);
}

/**
 * An interval, cut at the ascending `cuts` that lie inside it. On a circle, they lie within one
 * turn.
 */
function piecesOf([low, high]: Interval, cuts: Float64Array, circle?: Circle): Interval[] {
  const between = (from: number, to: number): Float64Array =>
    cuts.subarray(upperBound(cuts, from), upperBound(cuts, to)).filter((cut) => cut < to);
  let inner = [...between(low, high)];
  if (circle !== undefined) {
    const { period } = circle;
    const [from, to] = [circle.placeOf(low), circle.placeOf(high)];
    const passesZero = to < from || (to === from && high - low > period / 2);
    inner = passesZero ? [...between(from, period), ...between(-1, to)] : [...between(from, to)];
    if (inner.length > 0) [low, high] = [from, to || period];
  }
  const ends = [low, ...inner, high];
  return ends.slice(1).map((end, piece) => [ends[piece], end]);
}

function refuse(reason: string): never {
  throw new MicntpError('invalid-input', reason);
}
