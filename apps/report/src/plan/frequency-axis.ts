import { formatFrequency, type Band } from '@tuneplan/model';
import { pairs, scaleLinear, sort, sum, type ScaleLinear } from 'd3';
import { hull, merged, Span } from './span.js';

const FEWEST_HERTZ = 100;
const MOST_FOLDS = 8;
// As shares of the spectrum that stays: the least gap worth folding, the room kept beside what is
// in use, and the room that a fold takes.
const LEAST_GAP = 0.15;
const MARGIN = 0.02;
const FOLD = 0.03;

const widthOf = ([low, high]: Band): number => high - low;

/** What is left of the hull of these bands when its widest gaps are cut out. */
function stretchesOf(bands: readonly Band[]): Band[] {
  const between = pairs(merged(bands), (below, above): Band => [below[1], above[0]]);
  const gaps = sort(between, (gap) => -widthOf(gap)).slice(0, MOST_FOLDS);
  const [lowest, highest] = hull(bands);
  const staying = (): number => Math.max(FEWEST_HERTZ, highest - lowest - sum(gaps, widthOf));
  while (gaps.length > 0 && widthOf(gaps[gaps.length - 1]) < LEAST_GAP * staying()) gaps.pop();
  const margin = MARGIN * staying();
  const ends = sort([lowest, ...gaps.flat(), highest]);
  return pairs(ends, (low, high): Band => [Math.max(0, low - margin), high + margin]).filter(
    (_, at) => at % 2 === 0,
  );
}

/**
 * A span over stretches of spectrum laid end to end, with a short fold for each gap between them.
 * Its `from` and `to` are positions along that line; within a stretch, one unit is one hertz.
 */
export class FrequencyAxis extends Span {
  stretches: readonly Band[] = [];
  private position = scaleLinear();
  private readonly inUse: readonly Band[];
  private readonly whole: Band;

  /** `used` is what requests and plans touch, and `ranges` what the receivers reach. */
  constructor(used: readonly Band[], ranges: readonly Band[]) {
    super([0, 0], FEWEST_HERTZ);
    this.inUse = stretchesOf(used.length > 0 ? used : ranges);
    [this.whole] = stretchesOf([hull(used.concat(ranges))]);
    this.showInUse();
  }

  get visible(): Band {
    return [this.position.invert(this.from), this.position.invert(this.to)];
  }

  get folds(): Band[] {
    return pairs(this.stretches, (below, above): Band => [below[1], above[0]]);
  }

  showInUse(): void {
    this.layOut(this.inUse);
  }

  showWholeRange(): void {
    this.layOut([this.whole]);
  }

  /** Shows a band, with a share of its length to spare at each end. */
  showBand(band: Band, margin: number): void {
    this.show(hull([[this.position(band[0]), this.position(band[1])]], margin));
  }

  /** Centres on a frequency, unfolding if it must. Returns false for one that is out of range. */
  showFrequency(hertz: number, widest: number): boolean {
    const holds = ([low, high]: Band): boolean => low <= hertz && hertz <= high;
    if (!holds(this.whole)) return false;
    const reach = Math.min(this.length, widest) / 2;
    if (!this.stretches.some(holds)) this.showWholeRange();
    this.show([this.position(hertz) - reach, this.position(hertz) + reach]);
    return true;
  }

  /** From hertz to pixels down a chart of this height. */
  pixels(height: number): ScaleLinear<number, number> {
    const y = scaleLinear([this.from, this.to], [height, 0]);
    return scaleLinear(this.position.domain(), this.position.range().map(y));
  }

  /** A frequency read off a chart, with no more digits than a pixel is worth. */
  describe(hertz: number, height: number): string {
    const step = 10 ** Math.max(0, Math.floor(Math.log10(this.length / height)));
    return formatFrequency(Math.round(hertz / step) * step);
  }

  private layOut(stretches: readonly Band[]): void {
    const fold = FOLD * sum(stretches, widthOf);
    let end = -fold;
    const positions = stretches.flatMap((stretch) => [(end += fold), (end += widthOf(stretch))]);
    this.stretches = stretches;
    this.position = scaleLinear(stretches.flat(), positions);
    this.limits = [0, end];
    this.show(this.limits);
  }
}
