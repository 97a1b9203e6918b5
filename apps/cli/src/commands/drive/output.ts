import { quote } from '@tuneplan/documents';
import type { Scenario } from '@tuneplan/model';
import type { Planner } from '@tuneplan/planner';
import type { WidthPlanner } from '@tuneplan/sdr/decoders';
import type { FilterBanks, ReceptionStatus, SampleConsumer } from '@tuneplan/sdr/receive';
import { UsageError } from '../../failure.js';
import type { DriveEvent } from './log.js';

/** What an output may know and do. */
export interface OutputContext {
  /** Its numbers are in hertz. A change takes effect with the next plan. */
  readonly planner: Planner;
  /** The requests as they were written. The planner's may be wider, and due sooner. */
  readonly asked: Scenario;
  readonly widths: WidthPlanner;
  /** For each receiver. */
  readonly sampleRates: readonly number[];
  /** For every channel feed of the run. */
  readonly banks: FilterBanks;
  status(): ReceptionStatus;
  report(event: DriveEvent): void;
}

/** What one flag does with the samples. */
export interface Output extends SampleConsumer {
  /** Hears each event of the run, with its line in the log. */
  onEvent?(event: DriveEvent, text: string): void;
  /** Called once, after the last stay has ended. */
  close?(): void | Promise<void>;
}

/**
 * Opens the files, ports or processes of an output whose flags have been checked. No output is
 * opened until all flags have passed and all servers have answered.
 */
export type OpenOutput = () => Output | Promise<Output>;

export function requireServable(flag: string, id: string, { planner }: OutputContext): void {
  if (planner.unservable.some((entry) => entry.id === id))
    throw new UsageError(`${flag}: no receiver can see ${quote(id)}`);
}
