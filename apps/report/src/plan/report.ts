import type { CheckResult, Configuration, Goal, Receiver, Scenario } from '@tuneplan/model';

/** A configuration, with what it achieves in a slot. Many cells share one look. */
export interface Look extends Configuration {
  /** Positions in the report's `goals`. */
  readonly goals: readonly number[];
  /** Positions in the scenario's `users`: the requests that it honours. */
  readonly users: readonly number[];
}

/** One strategy's plans, as the checker judged them. */
export interface PlanRun extends Pick<
  CheckResult,
  'shortfall' | 'starved' | 'wait' | 'faultCount'
> {
  readonly strategy: string;
  /** For each receiver type, the shares of its slots that were not idle and that requests took. */
  readonly busy: readonly { readonly tuned: number; readonly needed: number }[];
  /** One entry for each of the report's `goals`. */
  readonly hits: readonly number[];
  readonly longestGaps: readonly number[];
  /** For each of the scenario's `users`, the slots in which all its nodes were tuned to it. */
  readonly honoured: readonly number[];
  readonly looks: readonly Look[];
  /** `cells[slot × receivers + receiver]` is a position in `looks`, or -1 for idle. */
  readonly cells: readonly number[];
}

export interface PlanReport extends Pick<CheckResult, 'slots' | 'unservable'> {
  readonly name: string;
  readonly seed: number;
  readonly scenario: Scenario;
  readonly receivers: readonly Receiver[];
  readonly goals: readonly Goal[];
  /** No run of this length has a lower shortfall. It is null when it was not asked for. */
  readonly bound: number | null;
  readonly runs: readonly PlanRun[];
}
