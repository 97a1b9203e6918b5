// A scenario once it is resolved: every frequency in whole hertz, every default filled in.
import type { Band } from '../frequency.js';

/** One band of any width within limits, or fixed bands as offsets from the centre. */
export type Shape = { readonly width: Band } | { readonly bands: readonly Band[] };

export interface ReceiverType {
  readonly id: string;
  readonly range: Band;
  /** Parts of the range that it cannot reach. */
  readonly holes: readonly Band[];
  /** How many each node has. */
  readonly perNode: readonly number[];
  readonly shapes: readonly Shape[];
  readonly tuningStep: number;
  /** What the hardware is set to, where that is known. Planning uses the shapes alone. */
  readonly sampleRate?: number;
  /** The correction for its clock's error, in parts per million. Planning does not use it. */
  readonly ppm?: number;
  /** How long it is deaf after a retune, such as `"50 ms"`. */
  readonly settle?: string;
}

export interface System {
  readonly nodes: number;
  readonly slotMs: number;
  readonly receiverTypes: readonly ReceiverType[];
}

export interface Options {
  readonly planLength: number;
  readonly discount: number;
  readonly predictionSteps: number;
  readonly surveyStep: number;
  /** The tracks' part of the score's weight; surveys have the rest. Absent means a half. */
  readonly trackShare?: number;
}

export interface Emitter {
  readonly band: Band;
  readonly maxBandwidth?: number;
}

/** What measuring a track would tell us now, and how that changes in a slot. */
export interface Gain {
  readonly now: number;
  readonly ifMeasured: number;
  readonly ifMissed: number;
}

/** Durations are text with a unit, such as `"40 s"`. */
export interface Timing {
  /** How long a look must last without a break. */
  readonly dwell?: string;
  /** A deadline: the longest time from one look to the next. */
  readonly every?: string;
}

/**
 * Times through which a track should be heard: `from` with `for` or `to`, and perhaps `repeat`; or
 * `cron` with `for`, and perhaps `zone`.
 */
export interface AppointmentEntry {
  /** A duration after the start of slot 0, or an ISO 8601 date and time with its offset. */
  readonly from?: string;
  readonly to?: string;
  readonly for?: string;
  /** How long after each start the next one is. */
  readonly repeat?: string;
  readonly cron?: string;
  /** An IANA time zone. The default is UTC. */
  readonly zone?: string;
  /** What keeping it is worth. The default is the track's priority. */
  readonly priority?: number;
}

/** Has either `rate`, or `maxRate` and, once known, `gain`. */
export interface Track extends Timing {
  readonly id: string;
  readonly emitters: readonly Emitter[];
  readonly priority: number;
  readonly rate?: number;
  readonly maxRate?: number;
  readonly gain?: Gain;
  readonly at?: readonly AppointmentEntry[];
}

export interface Survey extends Timing {
  readonly id: string;
  readonly band: Band;
  readonly rate: number;
  readonly priority: number;
}

export interface UserRequest {
  readonly id: string;
  /** In ascending order. */
  readonly bands: readonly Band[];
  readonly nodes: readonly number[];
  /** The first and the last slot, counted from the start of the run. */
  readonly slots: readonly [number, number];
}

export interface Noise {
  readonly id: string;
  readonly band: Band;
}

export interface Requests {
  readonly tracks: readonly Track[];
  readonly surveys: readonly Survey[];
  readonly users: readonly UserRequest[];
  readonly noise: readonly Noise[];
}

export const REQUEST_KINDS = ['tracks', 'surveys', 'users', 'noise'] as const;

export interface Scenario extends Requests {
  readonly version: 1;
  readonly unit: 'Hz';
  /** The date and time of slot 0, with its offset. */
  readonly start?: string;
  readonly system: System;
  readonly options: Options;
}
