/*
 * Which point of a circle each end of an interval means. Floating point holds 30⅓ less finely than
 * 6⅓, so taking a turn of 24 off the one does not give the other. Each end therefore has a doubt,
 * and ends that may be the same point are all put on the one that is least in doubt.
 */
import type { Interval } from '@tuneplan/intervals';
import type { Instance } from './instance.js';
import type { Item } from './interval-sets.js';
import { leastLength, noiseIn } from './rounding.js';

/**
 * An end within the first turn may be what is left of a sum that went round, and then has the
 * period's rounding. One this many times smaller than the period is not taken for such a rest.
 */
const SMALLEST_REST = 2 ** 20;

export class Circle {
  private readonly places = new Map<number, number>();
  /** By place: how far it may be from the point that was meant. */
  private readonly doubts = new Map<number, number>();

  /** `lists` hold every interval that will be compared with another. */
  constructor(
    readonly period: number,
    ...lists: (readonly Item[])[]
  ) {
    let isExact = true;
    forEachEnd(lists, (end) => (isExact &&= this.doubtOf(end) === 0));
    if (isExact) return;
    const doubts = new Map([0, period].map((end) => [end, 0]));
    forEachEnd(lists, (end) => {
      if (this.places.has(end)) return;
      const rest = withinTurn(end, period);
      this.places.set(end, rest);
      doubts.set(rest, Math.min(doubts.get(rest) ?? Infinity, this.doubtOf(end)));
    });
    const moves = joinedPoints(doubts);
    for (const [end, rest] of this.places) {
      const place = (moves.get(rest) ?? rest) % period;
      this.places.set(end, place);
      if (doubts.get(place) === 0) continue;
      this.doubts.set(place, Math.max(this.doubts.get(place) ?? 0, this.doubtOf(end)));
    }
  }

  /** Where an end lies, from 0 up to the period. */
  placeOf(end: number): number {
    return this.places.get(end) ?? withinTurn(end, this.period);
  }

  /** The places of both ends. It passes 0 if `high < low`; the whole circle is `[0, period]`. */
  arcOf([low, high]: Interval): Interval {
    const { period } = this;
    const [from, to] = [this.placeOf(low), this.placeOf(high)];
    const isWhole = high - low >= period || (from === to && high - low > period / 2);
    return isWhole ? [0, period] : [from, to];
  }

  /** The least that an arc's length may be. */
  leastLength(from: number, to: number): number {
    const { period, doubts } = this;
    return leastLength(from, to, period) - (doubts.get(from) ?? 0) - (doubts.get(to) ?? 0);
  }

  private doubtOf(end: number): number {
    const { period } = this;
    const turns = Math.abs(Math.floor(end / period));
    if (Number.isInteger(end) && (turns === 0 || Number.isInteger(period))) return 0;
    const added = turns === 0 ? Math.min(period, SMALLEST_REST * end) : period;
    return Number.EPSILON * (Math.abs(end) + added) + turns * noiseIn(period);
  }
}

/** The circle that an instance's intervals lie on, if it has a period. */
export function circleOf({ period, covers, targets }: Instance): Circle | undefined {
  return period === undefined ? undefined : new Circle(period, covers, targets);
}

function forEachEnd(lists: (readonly Item[])[], visit: (end: number) => void): void {
  for (const items of lists) {
    for (const { intervals } of items) {
      for (const [low, high] of intervals) {
        visit(low);
        visit(high);
      }
    }
  }
}

/** Groups points whose ranges of doubt overlap, and maps each that moves to its group's surest. */
function joinedPoints(doubts: ReadonlyMap<number, number>): Map<number, number> {
  const points = Float64Array.from(doubts.keys()).sort();
  const doubtAt = (rank: number): number => doubts.get(points[rank]) as number;
  const moves = new Map<number, number>();
  for (let first = 0, next = 1; first < points.length; first = next++) {
    let surest = first;
    // From the first point to the end of the range that all so far have in common.
    let reach = doubtAt(first);
    for (; next < points.length && points[next] - points[first] - doubtAt(next) <= reach; next++) {
      reach = Math.min(reach, points[next] - points[first] + doubtAt(next));
      if (doubtAt(next) < doubtAt(surest)) surest = next;
    }
    for (let rank = first; rank < next; rank++) {
      if (rank !== surest) moves.set(points[rank], points[surest]);
    }
  }
  return moves;
}

/** Takes whole turns off as decimals, so that with 24, 30.1 is exactly 6.1. */
function withinTurn(end: number, period: number): number {
  if (end >= 0 && end < period) return end + 0;
  const rest = (end % period) + (end < 0 ? period : 0);
  const places = Math.max(decimalPlaces(end), decimalPlaces(period));
  const place = places > 0 && places <= 100 ? Number(rest.toFixed(places)) : rest;
  return place < period ? place : 0;
}

function decimalPlaces(value: number): number {
  if (Number.isInteger(value)) return 0;
  const [digits, exponent] = value.toExponential().split('e');
  return (digits.split('.')[1]?.length ?? 0) - Number(exponent);
}
