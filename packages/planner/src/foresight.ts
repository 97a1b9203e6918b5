// Serving goals ahead of the user requests that are known to come.
//
// The score counts a goal's hits, not when they fall. So its due is spread over the coming slots in
// step with the receivers that it will then have: it asks for more than its rate before a user
// request takes them, and for less meanwhile. What it has asked for beyond its rate is its advance,
// which is always planned to be back at 0 soon after the last request. So no goal gains in the end.
import type { BlockSet } from '@tuneplan/blocks';
import type { Reservation } from '@tuneplan/construction';
import type { UserRequest } from '@tuneplan/model';

/** How many slots past the plan user requests are in sight. */
export const FORESIGHT_SLOTS = 1500;

const TUNING = {
  /** How many slots after the last request it leaves to catch up. */
  tail: 200,
  /** Where requests start and end more often than this, the horizon is sampled evenly. */
  mostStretches: 12,
  /** A goal asks for at most this many times its rate, also where a user request sees it. */
  mostPace: 2,
  /** Outside an outage it asks for at least this share of its rate. */
  leastPace: 0.4,
  /** The most slots' worth of its rate by which it is ahead or behind. */
  mostAdvance: 500,
};

/** Coming slots in which the user requests are the same. */
export interface Stretch {
  readonly slots: number;
  readonly reservation: Reservation;
}

/** The slots from `first` to a while after the last user request in sight. `seat` reserves one. */
export function stretchesFrom(
  first: number,
  users: readonly UserRequest[],
  seat: (slot: number) => Reservation,
): Stretch[] {
  const horizon = first + FORESIGHT_SLOTS;
  const changes = users.flatMap(({ slots }) => [slots[0], slots[1] + 1]);
  const end = Math.min(horizon, Math.max(first, ...changes) + TUNING.tail);
  let starts = [...new Set([first, ...changes.filter((slot) => slot > first && slot < end)])];
  starts.sort((a, b) => a - b);
  if (starts.length > TUNING.mostStretches) {
    const step = (end - first) / TUNING.mostStretches;
    starts = Array.from({ length: TUNING.mostStretches }, (_, at) => first + Math.floor(at * step));
  }
  return starts.map((start, at) => ({
    slots: (starts[at + 1] ?? end) - start,
    reservation: seat(start),
  }));
}

/**
 * For each goal, the rate to ask for in the plan with these reservations, beyond its own rate.
 * `later` are the slots after that plan. Adds what it returns, times the plan's slots, to `advance`.
 */
export function paceAhead(
  blocks: BlockSet,
  rates: Float64Array,
  plan: readonly Reservation[],
  later: readonly Stretch[],
  advance: Float64Array,
): Float64Array {
  const supply = new Supply(blocks);
  const [now, then] = [runsOf(plan), later].map((stretches) => supply.over(stretches));
  const slots = later.reduce((sum, stretch) => sum + stretch.slots, plan.length);
  return rates.map((rate, goal) => {
    const most = Math.min(1, TUNING.mostPace * rate);
    const owed = rate * slots - advance[goal] - most * (now.given[goal] + then.given[goal]);
    const perSupply = owed / (now.open[goal] + then.open[goal]) || 0;
    const share = now.open[goal] / plan.length;
    const fromBlocks = share > 0 ? share * Math.max(TUNING.leastPace * rate, perSupply) : 0;
    const extra = Math.min(most, fromBlocks + (most * now.given[goal]) / plan.length) - rate;
    const limit = TUNING.mostAdvance * rate;
    const next = Math.max(-limit, Math.min(limit, advance[goal] + extra * plan.length));
    // What is left is not worth the work of pacing.
    advance[goal] = Math.abs(next) < rate / 100 ? 0 : next;
    return extra;
  });
}

function runsOf(plan: readonly Reservation[]): Stretch[] {
  const counts = new Map<Reservation, number>();
  for (const reservation of plan) counts.set(reservation, (counts.get(reservation) ?? 0) + 1);
  return [...counts].map(([reservation, slots]) => ({ reservation, slots }));
}

/** Estimates the receivers that user requests leave for each goal, as a share of the usual. */
class Supply {
  /** For each type, the goals that it can see. */
  private readonly goalsByType: number[][];
  /** For each type, the share of its work that is for tracks. */
  private readonly trackWork: number[];

  constructor(private readonly blocks: BlockSet) {
    const { goals, system } = blocks.problem;
    const { starts, entries } = blocks.sees;
    const isTrack = Uint8Array.from(goals, ({ kind }) => (kind === 'track' ? 1 : 0));
    // For each type and goal, the most goals of its kind that share a block with it.
    const company = system.receiverTypes.map(() => new Int32Array(goals.length));
    for (let block = 0; block < blocks.count; block++) {
      const [most, kind] = [company[blocks.type[block]], blocks.allNodes[block]];
      let count = 0;
      for (let at = starts[block]; at < starts[block + 1]; at++)
        count += +(isTrack[entries[at]] === kind);
      for (let at = starts[block]; at < starts[block + 1]; at++)
        if (isTrack[entries[at]] === kind && most[entries[at]] < count) most[entries[at]] = count;
    }
    this.goalsByType = company.map((most) => [...most.keys()].filter((goal) => most[goal] > 0));
    this.trackWork = this.goalsByType.map((seen, type) => {
      const work = [0, 0];
      for (const goal of seen) work[isTrack[goal]] += goals[goal].rate / company[type][goal];
      return (system.nodes * work[1]) / (work[0] + system.nodes * work[1]) || 0;
    });
  }

  /**
   * For each goal, the slots in which a user request realizes it, and the sum over the other slots
   * of the share of its usual receivers that is left.
   */
  over(stretches: readonly Stretch[]): { given: Float64Array; open: Float64Array } {
    const { goals, system } = this.blocks.problem;
    const [given, open, usual] = [0, 1, 2].map(() => new Float64Array(goals.length));
    const counts = system.receiverTypes.map(({ perNode }) => total(perNode));
    this.goalsByType.forEach((seen, type) => seen.forEach((goal) => (usual[goal] += counts[type])));
    for (const { slots, reservation } of stretches) {
      const realized = new Set(reservation.realized);
      for (const goal of realized) given[goal] += slots;
      this.goalsByType.forEach((seen, type) => {
        const left = this.leftOf(type, reservation);
        for (const goal of seen) {
          if (!realized.has(goal))
            open[goal] += (slots * left[goals[goal].kind] * counts[type]) / usual[goal];
        }
      });
    }
    return { given, open };
  }

  /** Tracks need every node, so they may lose more than their part, which surveys then get. */
  private leftOf(type: number, { free }: Reservation): { track: number; survey: number } {
    const { nodes, receiverTypes } = this.blocks.problem.system;
    const { perNode } = receiverTypes[type];
    const onNodes = [...free.subarray(type * nodes, (type + 1) * nodes)];
    const left = total(onNodes) / total(perNode);
    const usualOnAll = Math.min(
      Math.min(...perNode),
      (this.trackWork[type] * total(perNode)) / nodes,
    );
    if (!(usualOnAll > 0)) return { track: left, survey: left };
    const track = Math.min(left, Math.min(...onNodes) / usualOnAll);
    const part = (usualOnAll * nodes) / total(perNode);
    return { track, survey: part < 1 ? (left - part * track) / (1 - part) : left };
  }
}

function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}
