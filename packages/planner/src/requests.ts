import {
  parseFrequency,
  type AppointmentEntry,
  type Band,
  type Gain,
  type Scenario,
  type Timing,
  type Unit,
} from '@tuneplan/model';
import { periodOf } from '@tuneplan/model/internal';

/** What tracks and surveys have in common. */
export interface EditableGoalRequest {
  id: string;
  /** Absent where `every`, or a track's `maxRate`, sets it. */
  rate?: number;
  priority: number;
  dwell?: string;
  every?: string;
}

export interface EditableTrack extends EditableGoalRequest {
  emitters: { band: [number, number]; maxBandwidth?: number }[];
  maxRate?: number;
  gain?: Gain;
  at?: AppointmentEntry[];
}

export interface EditableSurvey extends EditableGoalRequest {
  band: [number, number];
}

export interface EditableUserRequest {
  id: string;
  bands: [number, number][];
  nodes: number[];
  slots: [number, number];
}

export interface EditableNoise {
  id: string;
  band: [number, number];
}

/** A planner's requests in its own unit. Putting them back as they are changes nothing. */
export interface EditableRequests {
  tracks: EditableTrack[];
  surveys: EditableSurvey[];
  users: EditableUserRequest[];
  noise: EditableNoise[];
}

/** A copy of a scenario's requests, as they would be written in `unit`. */
export function requestsIn(unit: Unit, scenario: Scenario): EditableRequests {
  const hertz = parseFrequency(1, unit);
  const bandOf = ([low, high]: Band): [number, number] => [low / hertz, high / hertz];
  // A rate that only repeats the deadline is left out, so that it follows an edit of `every`.
  const withOwnRate = <Request extends Timing & { rate?: number }>({
    rate,
    ...request
  }: Request): Omit<Request, 'rate'> & { rate?: number } => {
    const implied = request.every && 1 / periodOf(request.every, scenario.system.slotMs);
    return rate === undefined || rate === implied ? request : { ...request, rate };
  };
  return {
    tracks: scenario.tracks.map(({ at, ...track }) => ({
      ...withOwnRate(track),
      ...(at && { at: at.map((entry) => ({ ...entry })) }),
      emitters: track.emitters.map(({ band, maxBandwidth }) => ({
        band: bandOf(band),
        ...(maxBandwidth !== undefined && { maxBandwidth: maxBandwidth / hertz }),
      })),
      ...(track.gain && { gain: { ...track.gain } }),
    })),
    surveys: scenario.surveys.map((each) => ({ ...withOwnRate(each), band: bandOf(each.band) })),
    users: scenario.users.map(({ id, bands, nodes, slots }) => ({
      id,
      bands: bands.map(bandOf),
      nodes: [...nodes],
      slots: [...slots],
    })),
    noise: scenario.noise.map(({ id, band }) => ({ id, band: bandOf(band) })),
  };
}
