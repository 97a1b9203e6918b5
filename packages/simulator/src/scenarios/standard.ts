import { Random, type Scenario } from '@tuneplan/model';
import { randomTracks, referenceScenario } from './reference.js';

export interface StandardOptions {
  /** The receivers run out between 5 and 6. The default is 1. */
  readonly load?: number;
  readonly seed?: number;
  /** Multiplies the tracks, their total rate, the ranges and the receivers. The default is 1. */
  readonly size?: number;
  /** Emitters a track. The default is 1. */
  readonly emitters?: number;
}

export const STANDARD_TRACKS = 400;
export const STANDARD_LIMITED = 0.3;

/** 400 tracks whose rates sum to the load, and a survey of everything at a tenth of the load. */
export function standardScenario({
  load = 1,
  seed = 1,
  size = 1,
  emitters = 1,
}: StandardOptions = {}): Scenario {
  const scenario = referenceScenario(size);
  const types = scenario.system.receiverTypes;
  const band = [types[0].range[0], types[types.length - 1].range[1]] as const;
  const mix = { emitters, limited: STANDARD_LIMITED };
  return {
    ...scenario,
    tracks: randomTracks(scenario, STANDARD_TRACKS * size, load * size, mix, new Random(seed)),
    surveys: [{ id: 'all', band, rate: Math.min(1, load / 10), priority: 1 }],
  };
}
