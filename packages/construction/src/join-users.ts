// A user request on some nodes may see a track. Setting the other nodes to the same configuration
// realizes that track for fewer receivers than any block, and when the request has taken a node's
// last receiver it is the only way.
import { blockSetOf, rowAt, type BlockProblem } from '@tuneplan/blocks';
import type { Configuration } from '@tuneplan/model';
import { leadsOn } from '@tuneplan/model/internal';
import type { Reservation } from './problem.js';

/** Multiples of this fall evenly between 0 and 1, and in step with no period. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** A little more than the rate, since an even spread is not an exact one. */
const MARGIN = 1.05;
/** A run is this many times the slots that its lead wastes. */
const RUN_PER_WASTE = 4;

interface Offer {
  readonly type: number;
  readonly configuration: Configuration;
  readonly otherNodes: readonly number[];
  readonly tracks: readonly number[];
  /** It is joined for whole runs of this many slots, and for this share of the runs. */
  readonly run: number;
  readonly share: number;
}

/** Joins user requests from the other nodes as often as the tracks that they see ask. */
export function joinUsers(
  problem: BlockProblem,
  reservations: readonly Reservation[],
  firstSlot: number,
): Reservation[] {
  let offers: Offer[] = [];
  return reservations.map((reservation, offset) => {
    if (reservation !== reservations[offset - 1]) offers = offersOf(problem, reservation);
    const slot = firstSlot + offset;
    return offers
      .filter(({ run, share }) => (Math.floor(slot / run) * GOLDEN_RATIO) % 1 < share)
      .reduce((joined, offer) => join(joined, offer, problem.system.nodes), reservation);
  });
}

function offersOf(problem: BlockProblem, { seats }: Reservation): Offer[] {
  const { goals, system } = problem;
  // The seats of one request on one type share their configuration.
  const held = new Map<Configuration, { type: number; nodes: Set<number> }>();
  for (const { configuration, type, node } of seats) {
    held.set(configuration, {
      type,
      nodes: (held.get(configuration)?.nodes ?? new Set<number>()).add(node),
    });
  }
  const partial = [...held].filter(([, { nodes }]) => nodes.size < system.nodes);
  if (partial.length === 0) return [];
  const { sees } = blockSetOf(
    problem,
    partial.map(([configuration, { type }]) => ({ type, configuration, allNodes: true })),
  );
  return partial.map(([configuration, { type, nodes }], at) => {
    const tracks = [...rowAt(sees, at)].filter((goal) => goals[goal].kind === 'track');
    const otherNodes = [...Array(system.nodes).keys()].filter((node) => !nodes.has(node));
    const asking = tracks.map((goal) => goals[goal]);
    const leads = leadsOn(system.receiverTypes[type], asking, system.slotMs);
    const waste = leads.reduce((most, lead) => Math.max(most, lead - 1), 0);
    const run = Math.max(1, RUN_PER_WASTE * waste);
    const rate = asking.reduce((most, goal) => Math.max(most, goal.rate), 0);
    return {
      type,
      configuration,
      otherNodes,
      tracks,
      run,
      share: (MARGIN * rate * run) / (run - waste),
    };
  });
}

/** Joins only where that leaves as much room for all-node blocks as there was. */
function join(
  reservation: Reservation,
  { type, configuration, otherNodes, tracks }: Offer,
  nodes: number,
): Reservation {
  const free = reservation.free.slice();
  const ofType = free.subarray(type * nodes, (type + 1) * nodes);
  const least = Math.min(...ofType);
  if (otherNodes.some((node) => ofType[node]-- <= least)) return reservation;
  return {
    seats: [...reservation.seats, ...otherNodes.map((node) => ({ type, configuration, node }))],
    free,
    realized: Int32Array.from(new Set([...reservation.realized, ...tracks])),
  };
}
