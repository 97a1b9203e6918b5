// Which frame lengths to try. In a frame of T slots a task needs ceil(T / period) looks, so a short
// frame, or one that fits the periods badly, asks more of the receivers than the deadlines do.
import { largest, smallest, sum } from '../collections.js';
import type { Problem } from '../problem.js';
import { FRAMES } from '../tuning.js';
import { isPermanent, type Task } from './assign-windows.js';

/** The share of the busiest receiver type that the tasks take in a frame; Infinity for no frame. */
export function frameLoad(
  { context, types, reserved }: Problem,
  tasks: readonly Task[],
): (frameLength: number) => number {
  const { nodes, receiverTypes } = context.system;
  const permanentUsers = reserved.filter(({ from, to }) => from === 0 && to === Infinity);
  const userWindows = new Set(permanentUsers.map(({ window }) => window));
  const permanentWindows = new Set(tasks.filter(isPermanent).map(({ window }) => window));
  const limits = types.map((type) => {
    const free = [...receiverTypes[type].perNode];
    for (const { window, node } of permanentUsers) if (window.type === type) free[node]--;
    const own = tasks.filter(
      (task) =>
        task.window.type === type &&
        !userWindows.has(task.window) &&
        (isPermanent(task) || task.onAllNodes || !permanentWindows.has(task.window)),
    );
    return { own, receiverCount: sum(free), onEveryNode: smallest(free) };
  });
  return (frameLength) => {
    let load = 0;
    for (const { own, receiverCount, onEveryNode } of limits) {
      let [onAny, onAll] = [0, 0];
      for (const { length, period, onAllNodes } of own) {
        const looksPerSlot =
          frameLength === Infinity ? 1 / period : Math.ceil(frameLength / period) / frameLength;
        const share = length >= period ? 1 : length * looksPerSlot;
        if (share > 1) return Infinity;
        if (onAllNodes) onAll += share;
        else onAny += share;
      }
      if (onAll > 0) load = Math.max(load, onAll / onEveryNode);
      if (own.length > 0) load = Math.max(load, (onAny + nodes * onAll) / receiverCount);
    }
    return load;
  };
}

/** The load up to which one frame is as good as another, when the tasks need `least`. */
export function comfortableLoad({ style }: Problem, least: number): number {
  const filled = { sparse: 0, dense: FRAMES.denseLoad, short: FRAMES.shortLoad };
  return Math.max(filled[style], least + Math.min(FRAMES.waste, (1 - least) / 4));
}

/** Frames of at least `shortest` slots that the tasks may fit, the most promising first. */
export function frameLengthsToTry(
  problem: Problem,
  tasks: readonly Task[],
  shortest: number,
): number[] {
  const loadAt = frameLoad(problem, tasks);
  const least = loadAt(Infinity);
  if (least > 1 + 1e-9) return [];
  const moving = tasks.filter((task) => !isPermanent(task));
  const periods = moving.map(({ period }) => period);
  const tightest = smallest(periods);
  const work = sum(moving.map(({ length }) => length));
  let from = largest(
    moving.map(({ length }) => length),
    shortest,
  );
  // Looks that follow one another, where there is time, let the other receivers stay.
  if (problem.style === 'dense') from = Math.max(from, Math.floor(Math.min(tightest / 2, work)));
  const longest = Math.min(
    Math.max(
      FRAMES.spread * from,
      Math.min(FRAMES.mostPeriods * largest(periods, 1), FRAMES.mostRounds * work),
    ),
    FRAMES.longest * quantumLimit(tasks),
  );

  const frames: { frameLength: number; load: number }[] = [];
  for (let low = Math.max(1, from); low <= longest;) {
    const high = Math.floor(low * FRAMES.growth) + 1;
    const step = Math.ceil((high - low) / FRAMES.samples);
    let best = { frameLength: low, load: Infinity };
    for (let sample = low; sample < high; sample += step) {
      const whole = Math.ceil(sample / tightest) * tightest;
      for (const frameLength of step > 1 && whole < high ? [whole] : [sample]) {
        const load = loadAt(frameLength);
        if (load < best.load) best = { frameLength, load };
      }
    }
    if (best.load <= 1 + 1e-9) frames.push(best);
    low = high;
  }
  const comfortable = comfortableLoad(problem, least);
  const rank = ({ load }: { load: number }): number => Math.max(load, comfortable);
  return frames.sort((a, b) => rank(a) - rank(b)).map(({ frameLength }) => frameLength);
}

/** How many slots may be booked as one, at a small loss to the tightest task. */
export function quantumLimit(tasks: readonly Task[]): number {
  const room = tasks
    .filter((task) => !isPermanent(task))
    .map(({ length, period }) => period - length);
  return Math.max(1, Math.floor(smallest(room, FRAMES.longest ** 2) / FRAMES.quantaPerPeriod));
}
