// One receiver that hops among windows, and three ways to choose its stays.
import { RhythmLearner, type Listened, type Sighting } from '@tuneplan/rhythms';
import { MESSAGE_MS } from '@tuneplan/test-support/rhythms';
import { Explorer } from './explorer.js';

/** After a retune the receiver is deaf for one slot. */
export const SLOT_MS = 100;

export type Message = Required<Sighting>;

export interface Air {
  readonly windows: readonly string[];
  /** All that could be heard, in order. */
  readonly messages: readonly Message[];
  readonly slots: number;
}

/** The window of each slot, as a position in `windows`. */
export type Stays = Int8Array;

export function isCaught(
  { windows }: Air,
  stays: Stays,
  { channel, atMs, forMs }: Message,
): boolean {
  const window = windows.indexOf(channel);
  const last = Math.ceil((atMs + forMs) / SLOT_MS) - 1;
  for (let slot = Math.floor(atMs / SLOT_MS) - 1; slot <= last; slot++)
    if (stays[slot] !== window) return false;
  return true;
}

export function hopBlindly({ windows, slots }: Air, stayMs: number): Stays {
  const staySlots = stayMs / SLOT_MS;
  return Int8Array.from(
    { length: slots },
    (_, slot) => Math.floor(slot / staySlots) % windows.length,
  );
}

/**
 * What a window offers up to each edge between slots: the worth of all that has begun before it,
 * and of all that has ended by it. Listening from one edge to another gains the difference.
 */
interface Offer {
  readonly begun: Float64Array;
  readonly ended: Float64Array;
}

/** The stays that gain the most, by dynamic programming. `held` is the window before the first slot. */
function bestStays(offers: readonly Offer[], slots: number, held: number): Stays {
  // For each window, the best gain with a stay there still open, less what has ended, and its start.
  const open = offers.map(({ begun }, window) => (window === held ? -begun[0] : -Infinity));
  const since = offers.map(() => 0);
  const [lastWindow, lastStart] = [new Int8Array(slots + 1), new Int32Array(slots + 1)];
  let best = 0;
  for (let slot = 0; slot < slots; slot++) {
    const before = best;
    best = -Infinity;
    offers.forEach(({ begun, ended }, window) => {
      const retuned = before - begun[slot + 1];
      if (retuned > open[window]) [open[window], since[window]] = [retuned, slot];
      const gain = open[window] + ended[slot + 1];
      if (gain <= best) return;
      best = gain;
      lastWindow[slot + 1] = window;
      lastStart[slot + 1] = since[window];
    });
    // A stay too short for a message is charged for one that spans it, and could be empty instead.
    if (best < before) {
      best = before;
      lastWindow[slot + 1] = slot === 0 ? held : lastWindow[slot];
      lastStart[slot + 1] = slot;
    }
  }
  const stays = new Int8Array(slots);
  for (let end = slots; end > 0; end = lastStart[end])
    stays.fill(lastWindow[end], lastStart[end], end);
  return stays;
}

/** The most that any stays catch of these messages. It is exact, as all are equally long. */
export function foresee({ windows, slots }: Air, wanted: readonly Message[]): Stays {
  const offers = windows.map((window) => {
    const [begun, ended] = [new Float64Array(slots + 1), new Float64Array(slots + 1)];
    for (const { atMs } of wanted.filter(({ channel }) => channel === window)) {
      begun[Math.floor(atMs / SLOT_MS) + 1]++;
      ended[Math.ceil((atMs + MESSAGE_MS) / SLOT_MS)]++;
    }
    for (const sums of [begun, ended])
      for (let edge = 1; edge <= slots; edge++) sums[edge] += sums[edge - 1];
    return { begun, ended };
  });
  return bestStays(offers, slots, 0);
}

/** Each plan is the start of the best stays over a longer horizon. */
const [PLAN_SLOTS, HORIZON_SLOTS] = [20, 50];
/** Sightings reach the learner this much later than the listening that brought them. */
const DECODING_MS = 1000;

/** The logistic law, whose tails allow for more surprises than the normal one's. */
const chanceBelow = (spreads: number): number => 1 / (1 + Math.exp(-1.81 * spreads));

/** Chooses stays by what a learner foretells. It knows of a message only once it has caught it. */
export function learnAndFollow(air: Air, seed: number): Stays {
  const { windows, messages, slots } = air;
  const learner = new RhythmLearner();
  const explorer = new Explorer(learner, windows, seed);
  const stays = new Int8Array(slots).fill(-1);
  let reported = 0;

  for (let first = 0; first < slots; first += PLAN_SLOTS) {
    const nowMs = first * SLOT_MS;
    const { explored, worth } = explorer.turnAt(nowMs);
    const offers = windows.map((_, window) => {
      const spare = (__: unknown, edge: number): number =>
        window === explored ? (worth * edge * SLOT_MS) / 1000 : 0;
      const begun = Float64Array.from({ length: HORIZON_SLOTS + 1 }, spare);
      return { begun, ended: begun.slice() };
    });
    for (const each of learner.predict(nowMs, nowMs + HORIZON_SLOTS * SLOT_MS)) {
      const { begun, ended } = offers[windows.indexOf(each.channel)];
      const weight = each.probability * (2 - each.shareCaught);
      for (let edge = 0; edge <= HORIZON_SLOTS; edge++) {
        const sinceMs = nowMs + edge * SLOT_MS - each.atMs;
        // What is under way is not lost by staying.
        const begunMs = edge === 0 ? sinceMs - each.forMs : sinceMs;
        begun[edge] += weight * chanceBelow(begunMs / each.spreadMs);
        ended[edge] += weight * chanceBelow((sinceMs - each.forMs) / each.spreadMs);
      }
    }
    const end = Math.min(slots, first + PLAN_SLOTS);
    const chosen = bestStays(offers, HORIZON_SLOTS, stays[first - 1] ?? explored);
    stays.set(chosen.subarray(0, end - first), first);

    const listened: Listened[] = [];
    for (let slot = first; slot < end; slot++) {
      if (stays[slot] !== stays[slot - 1]) continue;
      listened.push({
        channel: windows[stays[slot]],
        fromMs: slot * SLOT_MS,
        toMs: (slot + 1) * SLOT_MS,
      });
    }
    const heard: Message[] = [];
    for (; messages[reported]?.atMs + DECODING_MS < end * SLOT_MS; reported++)
      if (isCaught(air, stays, messages[reported])) heard.push(messages[reported]);
    learner.observe({ listened, heard });
  }
  return stays;
}
