import {
  durationMs,
  listGoals,
  type Band,
  type Emitter,
  type Goal,
  type Scenario,
} from '@tuneplan/model';
import { countOf, type SampleConsumer, type SampleRun, type Stay } from './samples.js';
import type { RequestStatus } from './status.js';

/** Whether one of the bands holds the emitter, and is no wider than it allows. */
export function seesEmitter(bands: readonly Band[], { band, maxBandwidth }: Emitter): boolean {
  return bands.some(
    ([low, high]) => low <= band[0] && band[1] <= high && high - low <= (maxBandwidth ?? Infinity),
  );
}

interface Watch {
  readonly goal: Goal;
  readonly times: { readonly since: number; lastLook?: number };
}

function keyOf({ id, emitters }: Goal): string {
  return `${emitters.map(({ band }) => band).join()} ${id}`;
}

/** Remembers when true samples last completed a look at each goal, as the requests change. */
export class LookLog implements SampleConsumer {
  private watches: readonly Watch[] = [];
  private seen = new WeakMap<readonly Band[], readonly Watch[]>();

  constructor(
    private scenario: Scenario,
    /** A look counts although it falls this far short of its dwell. */
    private readonly shortfallMs: number,
  ) {
    this.follow(scenario);
  }

  /** Takes over the requests as they now stand. */
  follow(scenario: Scenario): void {
    const known = new Map(this.watches.map(({ goal, times }) => [keyOf(goal), times]));
    this.watches = listGoals(scenario).goals.map((goal) => ({
      goal,
      times: known.get(keyOf(goal)) ?? { since: Date.now() },
    }));
    this.seen = new WeakMap();
    this.scenario = scenario;
  }

  goalsSeen(bands: readonly Band[]): Goal[] {
    return this.watchesSeen(bands).map(({ goal }) => goal);
  }

  take(run: SampleRun): void {
    const { stay, time, offset } = run;
    const count = countOf(run);
    const lookMs = lengthMs(stay, offset + count) + this.shortfallMs;
    for (const { goal, times } of this.watchesSeen(stay.bands)) {
      if (lookMs >= (goal.dwellMs ?? 0)) times.lastLook = time + lengthMs(stay, count);
    }
  }

  /** The tracks, then the surveys. */
  requests(): RequestStatus[] {
    const { tracks, surveys } = this.scenario;
    const stalest = new Map<string, Watch['times']>();
    for (const { goal, times } of this.watches) {
      const other = stalest.get(goal.id);
      if (!other || (times.lastLook ?? -Infinity) < (other.lastLook ?? -Infinity))
        stalest.set(goal.id, times);
    }
    return [...tracks, ...surveys].map((request) => ({
      id: request.id,
      ...('band' in request
        ? { kind: 'survey', bands: [request.band] }
        : { kind: 'track', bands: request.emitters.map(({ band }) => band) }),
      everyMs: request.every === undefined ? undefined : durationMs(request.every),
      ...(stalest.get(request.id) ?? { since: Date.now() }),
    }));
  }

  private watchesSeen(bands: readonly Band[]): readonly Watch[] {
    const seen =
      this.seen.get(bands) ??
      this.watches.filter(({ goal }) => goal.emitters.some((one) => seesEmitter(bands, one)));
    this.seen.set(bands, seen);
    return seen;
  }
}

function lengthMs({ sampleRate }: Stay, samples: number): number {
  return (1000 * samples) / sampleRate;
}
