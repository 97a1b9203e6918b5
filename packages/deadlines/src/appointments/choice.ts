// Chooses the appointments that are worth most together. This is dynamic programming over them in
// the order of their starts. A state is what each receiver is booked for from there on, and only
// the most promising states are followed (a beam search). It is exact while they all fit the beam.
import type { Window } from '../windows.js';
import { APPOINTMENTS } from '../tuning.js';

/** A window on a receiver of every node, from slot `from` up to but not including `to`. */
export interface Booking {
  readonly window: Window;
  readonly from: number;
  readonly to: number;
}

/** A receiver that is booked, and the slot since which it has been with next to no break. */
export interface Lane extends Booking {
  readonly busySince: number;
}

interface Candidate {
  readonly worth: number;
  /** The ways to keep it, the preferred first. */
  readonly options: readonly Booking[];
}

export interface ChoiceProblem {
  /** Those on one receiver type begin in this order. */
  readonly candidates: readonly Candidate[];
  /** What is booked already. */
  readonly booked: readonly Lane[];
  /** For how many slots after its end a lane still counts as busy. */
  readonly rest: number;
  /** Whether the last of these lanes can be had for this candidate, beside the others. */
  fits(lanes: readonly Lane[], option: Booking, candidate: number): boolean;
}

interface State {
  readonly lanes: readonly Lane[];
  readonly worth: number;
  readonly choice?: Booking;
  readonly parent?: State;
}

/** For each candidate, how it is kept, or undefined. */
export function chooseAppointments(problem: ChoiceProblem): (Booking | undefined)[] {
  const { candidates, booked, rest } = problem;
  const numbers = new Map<Window, number>();
  const numberOf = (window: Window): number =>
    numbers.get(window) ?? (numbers.set(window, numbers.size), numbers.size - 1);
  const price = pricePerSlot(candidates);
  // From each candidate on, the first slot that any still wants, and the windows that any could share.
  const [firsts, wanted] = [[Infinity], [new Set<Window>()]];
  for (const { options } of candidates.toReversed()) {
    firsts.unshift(Math.min(firsts[0], ...options.map(({ from }) => from)));
    wanted.unshift(new Set([...wanted[0], ...options.map(({ window }) => window)]));
  }

  let beam: State[] = [{ lanes: booked, worth: 0 }];
  candidates.forEach(({ worth, options }, at) => {
    const [now, shareable] = [firsts[at + 1], wanted[at + 1]];
    const next = new Map<string, { state: State; promise: number }>();
    const offer = (parent: State, all: readonly Lane[], choice?: Booking): void => {
      const lanes = all.filter(({ to }) => to + rest > now);
      const state = { lanes, worth: parent.worth + (choice ? worth : 0), choice, parent };
      const key = lanes
        .map(({ window, to }) => `${to} ${shareable.has(window) ? numberOf(window) : ~window.type}`)
        .sort()
        .join();
      if (state.worth <= (next.get(key)?.state.worth ?? -1)) return;
      const taken = lanes.reduce((slots, { to }) => slots + Math.max(0, to - now), 0);
      next.set(key, { state, promise: state.worth - price * taken });
    };
    for (const state of beam) {
      // Sharing a receiver comes first, so that it wins a tie.
      const isShared = ({ window, from }: Booking): number =>
        +state.lanes.some((lane) => lane.window === window && lane.to >= from);
      for (const option of options.toSorted((a, b) => isShared(b) - isShared(a))) {
        const lanes = withBooking(state.lanes, option, rest);
        if (problem.fits(lanes, option, at)) offer(state, lanes, option);
      }
      offer(state, state.lanes);
    }
    beam = [...next.values()]
      .sort((a, b) => b.promise - a.promise)
      .slice(0, APPOINTMENTS.beamWidth)
      .map(({ state }) => state);
  });

  const choices: (Booking | undefined)[] = [];
  for (let state = beam[0]; state.parent; state = state.parent) choices.push(state.choice);
  return choices.reverse();
}

/** The lanes with this booking in the last of them. */
export function withBooking(lanes: readonly Lane[], booking: Booking, rest: number): Lane[] {
  const { window, from, to } = booking;
  const same = lanes.find((lane) => lane.window === window && lane.to >= from);
  const before =
    same ??
    lanes.find(
      (lane) => lane.window.type === window.type && lane.to <= from && lane.to + rest > from,
    );
  const lane = {
    window,
    from: Math.min(from, same?.from ?? from),
    to: Math.max(to, same?.to ?? to),
    busySince: before?.busySince ?? from,
  };
  return [...lanes.filter((other) => other !== before), lane];
}

/** What a booked slot is taken to cost the candidates to come: their middle worth for a slot. */
function pricePerSlot(candidates: readonly Candidate[]): number {
  const prices = candidates
    .flatMap(({ worth, options: [first] }) => (first ? [worth / (first.to - first.from)] : []))
    .sort((a, b) => a - b);
  return prices[prices.length >> 1] ?? 0;
}
