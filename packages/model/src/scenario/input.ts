// A scenario as people write it. A resolved scenario is one of these too.
import type { Unit } from '../frequency.js';
import type { PresetName } from '../presets.js';
import type { AppointmentEntry, Gain, Timing } from './types.js';

/** A number in the scenario's unit, or text with its own, such as `"1090 MHz"`. */
export type FrequencyInput = number | string;

/** `[low, high]`. */
export type BandInput = readonly FrequencyInput[];

export interface ReceiverTypeInput {
  readonly id: string;
  readonly perNode: number | readonly number[];
  readonly range?: BandInput;
  readonly holes?: readonly BandInput[];
  readonly shapes?: readonly {
    readonly width?: BandInput;
    readonly bands?: readonly BandInput[];
  }[];
  readonly tuningStep?: FrequencyInput;
  readonly preset?: PresetName;
  readonly sampleRate?: FrequencyInput;
  readonly usable?: number;
  readonly dcGuard?: FrequencyInput;
  /** The correction for its clock's error, in parts per million, as `rtl_test -p` measures it. */
  readonly ppm?: number;
  /** How long it is deaf after a retune, such as `"50 ms"`. */
  readonly settle?: string;
}

export interface SystemInput {
  readonly nodes: number;
  readonly slotMs: number;
  readonly receiverTypes: readonly ReceiverTypeInput[];
}

export interface OptionsInput {
  readonly planLength?: number;
  readonly discount?: number;
  readonly predictionSteps?: number;
  readonly surveyStep?: FrequencyInput;
  readonly trackShare?: number;
}

export interface TrackInput extends Timing {
  readonly id: string;
  readonly emitters: readonly {
    readonly band: BandInput;
    readonly maxBandwidth?: FrequencyInput;
  }[];
  readonly rate?: number;
  readonly maxRate?: number;
  readonly gain?: Gain;
  /** Its appointments. With any, it needs no rate and no deadline. */
  readonly at?: readonly AppointmentEntry[];
  readonly priority?: number;
}

export interface SurveyInput extends Timing {
  readonly id: string;
  readonly band: BandInput;
  /**
   * A number, needed unless there is an `every`. Some programs leave it out and others, from when
   * it was required, compute with it; no other type lets both compile.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  readonly rate?: any;
  readonly priority?: number;
}

export interface UserRequestInput {
  readonly id: string;
  readonly bands: readonly BandInput[];
  readonly nodes: readonly number[];
  /** `[first, last]`. */
  readonly slots: readonly number[];
}

export interface NoiseInput {
  readonly id: string;
  readonly band: BandInput;
}

export interface RequestsInput {
  readonly tracks?: readonly TrackInput[] | null;
  readonly surveys?: readonly SurveyInput[] | null;
  readonly users?: readonly UserRequestInput[] | null;
  readonly noise?: readonly NoiseInput[] | null;
}

export interface ScenarioInput extends RequestsInput {
  readonly $schema?: string;
  readonly version: 1;
  readonly unit: Unit;
  /** The date and time of slot 0, such as `"2027-03-01T00:00Z"`. Appointments with dates need it. */
  readonly start?: string;
  readonly system: SystemInput;
  readonly options?: OptionsInput | null;
}
