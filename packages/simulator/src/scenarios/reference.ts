// The reference system, on which experiments and benchmarks run, and random tracks for it.
import type { Emitter, Random, Scenario, Track } from '@tuneplan/model';

const KHZ = 1e3;
const MHZ = 1e6;
const GHZ = 1e9;
const NODES = 4;
const NARROWEST_BAND = 10 * MHZ;
const WIDEST_BAND = 100 * MHZ;
/** A limit exceeds its emitter's width by a geometric number of megahertz. */
const LIMIT_SUCCESS_CHANCE = 0.02;

/** Four nodes and three receiver types over 1–7 GHz. `size` multiplies ranges and receivers. */
export function referenceScenario(size = 1): Scenario {
  const receiverTypes = ['low', 'mid', 'high'].map((id, at) => ({
    id,
    range: [(1 + 2 * at * size) * GHZ, (1 + 2 * (at + 1) * size) * GHZ] as const,
    holes: [],
    perNode: new Array<number>(NODES).fill(2 * size),
    tuningStep: 1,
    shapes: [
      { width: [NARROWEST_BAND, WIDEST_BAND] as const },
      { bands: [[-150 * MHZ, -50 * MHZ] as const, [50 * MHZ, 150 * MHZ] as const] },
    ],
  }));
  return {
    version: 1,
    unit: 'Hz',
    system: { nodes: NODES, slotMs: 20, receiverTypes },
    options: { planLength: 20, discount: 0.99, predictionSteps: 20, surveyStep: 10 * MHZ },
    tracks: [],
    surveys: [],
    users: [],
    noise: [],
  };
}

export interface TrackMix {
  /** Emitters a track. */
  readonly emitters: number;
  /** The chance that an emitter has a bandwidth limit. */
  readonly limited: number;
}

/** Emitters 1 to 100 MHz wide, each placed uniformly inside the range of a random type. */
export function randomEmitters(
  { system }: Scenario,
  { emitters, limited }: TrackMix,
  random: Random,
): Emitter[] {
  const between = (least: number, most: number): number =>
    least + KHZ * random.below((most - least) / KHZ + 1);
  return Array.from({ length: emitters }, () => {
    const { range } = system.receiverTypes[random.below(system.receiverTypes.length)];
    const width = between(MHZ, WIDEST_BAND);
    const low = between(range[0], range[1] - width);
    const band = [low, low + width] as const;
    if (random.fraction() >= limited) return { band };
    const trials =
      1 + Math.floor(Math.log1p(-random.fraction()) / Math.log1p(-LIMIT_SUCCESS_CHANCE));
    return { band, maxBandwidth: Math.max(NARROWEST_BAND, width + trials * MHZ) };
  });
}

/** Tracks whose uniform rates are scaled to sum to `totalRate`, with none above 1. */
export function randomTracks(
  scenario: Scenario,
  count: number,
  totalRate: number,
  mix: TrackMix,
  random: Random,
): Track[] {
  const draws = Array.from({ length: count }, () => 1 - random.fraction());
  const sum = draws.reduce((total, draw) => total + draw, 0);
  return draws.map((draw, at) => ({
    id: `t${at}`,
    rate: Math.min(1, (draw / sum) * totalRate),
    priority: 1,
    emitters: randomEmitters(scenario, mix, random),
  }));
}
