// One emitter is often several peaks: the two tones of FSK, the sidebands of AM, the sidelobes of
// anything keyed. This gathers the peaks of one spectrum into emitters.

import type { Band } from '@tuneplan/model';
import { findSignals, noiseFloor, type Signal } from '@tuneplan/signal';
import { binAt, binWidthOf, frequencyAt, type StaySpectrum } from './power-meter.js';

/** An emitter, as one spectrum shows it. */
export interface Sighting {
  readonly frequency: number;
  readonly band: Band;
  /** With its sidelobes. */
  readonly skirt: Band;
  /** Its strongest bin over the noise floor, in decibels. */
  readonly snr: number;
  /** Whether its power held from frame to frame, as a carrier's does. */
  readonly isSteady: boolean;
  /** Whether it may be two emitters, in a look too short to tell. */
  readonly isGuess: boolean;
}

interface Group extends Signal {
  isSteady: boolean;
  skirt: [number, number];
  isGuess: boolean;
}

/** Peaks nearer than this, in hertz, share a channel. */
const SAME_CHANNEL = 10_000;
/** Two peaks are one if what lies between them is within this many decibels of the weaker. */
const SHALLOW_DB = 7;
/** FSK's tones lie at most this far apart, and are about equally strong. */
const [WIDEST_SHIFT, TONES_DIFFER_DB] = [160_000, 8];
/** In standard deviations: two emitters pass for one in about one look of a million. */
const SIGNIFICANT = 4.9;
/** With fewer frames, a correlation that is there may not show. */
const FRAMES_TO_TELL = 48;
/** How far the sidebands of a steady carrier reach, and the sidelobes of a keyed signal. */
const [SIDEBAND_REACH, SIDELOBE_REACH] = [20_000, 500_000];
const SIDELOBE_DB = 4;
/** A carrier may vary this much by fading, and never half as much as noise does. */
const [FADING, MOST_VARIANCE] = [0.1, 0.5];

export function ratioOf(decibels: number): number {
  return 10 ** (decibels / 10);
}

/** The strongest bin from `low` to `high`; 0 outside the window. */
export function peakIn({ power }: StaySpectrum, low: number, high: number): number {
  let peak = 0;
  const last = Math.min(power.length - 1, Math.ceil(high));
  for (let bin = Math.max(0, Math.floor(low)); bin <= last; bin++)
    peak = Math.max(peak, power[bin]);
  return peak;
}

/** The noise floor inside the filter's edges. */
export function floorOf(spectrum: StaySpectrum): number {
  const { power, frames, stay } = spectrum;
  const middle = power.length / 2;
  const edges = stay.bands.flat().map((edge) => Math.abs(binAt(spectrum, edge) - middle));
  const reach = Math.round(Math.min(middle, Math.max(middle / 2, ...edges)));
  return noiseFloor({ power: power.subarray(middle - reach, middle + reach), frames });
}

/** The emitters that reach `threshold` decibels over `floor`, the strongest first. */
export function findSightings(
  spectrum: StaySpectrum,
  floor: number,
  threshold: number,
): Sighting[] {
  const peaks = findSignals(spectrum, { floor, threshold }).map((signal): Group => ({
    ...signal,
    isSteady: isSteady(spectrum, signal),
    isGuess: false,
    skirt: [signal.first, signal.last],
  }));
  const bandOf = (first: number, last: number): Band => [
    frequencyAt(spectrum, first - 0.5),
    frequencyAt(spectrum, last + 0.5),
  ];
  const groups = pairTones(spectrum, joinNeighbours(spectrum, peaks, floor));
  return absorbSidelobes(spectrum, groups, floor).map((group) => ({
    frequency: frequencyAt(spectrum, group.center),
    band: bandOf(group.first, group.last),
    skirt: bandOf(...group.skirt),
    snr: group.snr,
    isSteady: group.isSteady,
    isGuess: group.isGuess,
  }));
}

/** The power in some bins from frame to frame, over its mean and less 1. */
function swingsOf({ history }: StaySpectrum, first: number, last: number): number[] {
  const totals = history.map((frame) => {
    let total = 0;
    for (let bin = first; bin <= last; bin++) total += frame[bin];
    return total;
  });
  const mean = totals.reduce((sum, total) => sum + total, 0) / totals.length;
  return totals.map((total) => total / mean - 1);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0);
}

function isSteady(spectrum: StaySpectrum, { first, last, snr }: Signal): boolean {
  const { power, frames } = spectrum;
  let best = first;
  for (let bin = first; bin <= last; bin++) if (power[bin] > power[best]) best = bin;
  const swings = swingsOf(spectrum, best, best);
  // Noise gives a carrier a variance of about 2 / snr, which few frames measure roughly.
  return dot(swings, swings) / frames < Math.min(MOST_VARIANCE, FADING + 4 / ratioOf(snr));
}

/**
 * The tones of one emitter come and go together, as a burst, or in turn, as it is keyed.
 * Those of two do neither. This tests their correlation, by Fisher's transformation.
 */
function moveTogether(spectrum: StaySpectrum, a: Group, b: Group): boolean {
  const [x, y] = [a, b].map(({ first, last }) => swingsOf(spectrum, first, last));
  const correlation = Math.min(1, Math.abs(dot(x, y)) / Math.sqrt(dot(x, x) * dot(y, y)));
  return Math.atanh(correlation) * Math.sqrt(spectrum.frames - 3) > SIGNIFICANT;
}

function union(a: Group, b: Group): Group {
  const [strong, weak] = a.snr >= b.snr ? [a, b] : [b, a];
  const [first, last] = [Math.min(a.first, b.first), Math.max(a.last, b.last)];
  const center = strong.snr - weak.snr > TONES_DIFFER_DB ? strong.center : (first + last) / 2;
  return { ...strong, first, last, center, skirt: [first, last] };
}

/** Joins the pieces of a ragged top. The peaks are in ascending order. */
function joinNeighbours(spectrum: StaySpectrum, peaks: readonly Group[], floor: number): Group[] {
  const areOne = (a: Group, b: Group): boolean => {
    if ((b.center - a.center) * binWidthOf(spectrum) < SAME_CHANNEL) return true;
    if (Math.abs(a.snr - b.snr) > SHALLOW_DB || (a.isSteady && b.isSteady)) return false;
    // The lower quartile, since the skirts of two signals fill the sides of the gap.
    const gap = spectrum.power.subarray(a.last + 1, b.first);
    const excess = gap.toSorted()[gap.length >> 2] / floor - 1;
    const weaker = ratioOf(Math.min(a.snr, b.snr)) - 1;
    return excess > Math.max(0.5, weaker / ratioOf(SHALLOW_DB));
  };
  const groups: Group[] = [];
  for (const peak of peaks) {
    const last = groups.at(-1);
    if (last && areOne(last, peak)) groups[groups.length - 1] = union(last, peak);
    else groups.push(peak);
  }
  return groups;
}

function pairTones(spectrum: StaySpectrum, groups: readonly Group[]): Group[] {
  const shift = WIDEST_SHIFT / binWidthOf(spectrum);
  const paired: Group[] = [];
  for (const group of groups.toSorted((a, b) => b.snr - a.snr)) {
    const near = paired.filter(
      (other) =>
        !(other.isSteady && group.isSteady) &&
        other.snr - group.snr <= TONES_DIFFER_DB &&
        Math.abs(other.center - group.center) <= shift,
    );
    const proven = near.find((other) => moveTogether(spectrum, other, group));
    const partner = proven ?? (spectrum.frames < FRAMES_TO_TELL ? near.at(0) : undefined);
    if (partner === undefined) paired.push(group);
    else Object.assign(partner, union(partner, group), { isGuess: partner.isGuess || !proven });
  }
  return paired;
}

/** A sidelobe has a twin on the other side of its signal, which a neighbour has not. */
function absorbSidelobes(spectrum: StaySpectrum, groups: readonly Group[], floor: number): Group[] {
  const isSidelobe = (weak: Group, strong: Group): boolean => {
    if (weak.first <= strong.skirt[1] && strong.skirt[0] <= weak.last) return true;
    const distance = Math.abs(weak.center - strong.center) * binWidthOf(spectrum);
    const reach = strong.isSteady ? SIDEBAND_REACH : SIDELOBE_REACH;
    if (strong.snr - weak.snr < SIDELOBE_DB || distance > reach) return false;
    const twice = strong.first + strong.last;
    const twin = peakIn(spectrum, twice - weak.last - 2, twice - weak.first + 2);
    return twin / floor - 1 > Math.max(1, (ratioOf(weak.snr) - 1) / 4);
  };
  const kept: Group[] = [];
  for (const group of groups) {
    const parent = kept.find((strong) => isSidelobe(group, strong));
    if (parent === undefined) kept.push(group);
    else
      parent.skirt = [
        Math.min(parent.skirt[0], group.first),
        Math.max(parent.skirt[1], group.last),
      ];
  }
  return kept;
}
