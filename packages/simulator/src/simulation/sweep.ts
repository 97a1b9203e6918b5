// The baseline that needs no planner: each receiver type steps through windows of its widest band,
// one a slot, with every node on the same window. It takes no notice of tracks.
import {
  clearStretches,
  firstReaching,
  legalCentres,
  listGoals,
  listReceivers,
  type Band,
  type Configuration,
  type Plan,
  type ReceiverType,
  type Scenario,
} from '@tuneplan/model';
import type { Planner } from '@tuneplan/planner';

/** As much of a planner as a simulation uses. */
export type Scheduler = Pick<Planner, 'put' | 'remove' | 'nextPlan'>;

export function sweepScheduler(scenario: Scenario, overlap: number): Scheduler {
  const { system, options, noise } = scenario;
  const pieces = listGoals(scenario)
    .goals.map(({ emitters }) => emitters[0].band)
    .sort((a, b) => a[0] - b[0]);
  const rounds = system.receiverTypes.map((type) => ({
    perNode: type.perNode,
    windows: windowsOver(pieces, type, clearStretches(type, noise), overlap),
  }));
  // The receivers that a node has of one type start at even distances around the round.
  const lanes = Array.from({ length: system.nodes }, (_, node) =>
    rounds.flatMap(({ perNode, windows }) =>
      Array.from({ length: perNode[node] }, (_, lane) => ({
        windows,
        start: Math.floor((lane * windows.length) / Math.max(...perNode)),
      })),
    ),
  ).flat();
  const receivers = listReceivers(system);
  let plans = 0;
  return {
    put: () => [],
    remove: () => undefined,
    nextPlan(): Plan {
      const firstSlot = plans * options.planLength;
      const slots = Array.from({ length: options.planLength }, (_, slot) =>
        lanes.map(
          ({ windows, start }) => windows[(start + firstSlot + slot) % windows.length] ?? null,
        ),
      );
      return { version: 1, index: plans++, firstSlot, receivers, slots };
    },
  };
}

/** From left to right, a window for each sub-survey that no earlier window holds. */
function windowsOver(
  pieces: readonly Band[],
  type: ReceiverType,
  stretches: readonly Band[],
  overlap: number,
): Configuration[] {
  const windows: Configuration[] = [];
  let held: Band[] = [];
  for (const piece of pieces) {
    held = held.filter(([, high]) => high >= piece[0]);
    const stretch: Band | undefined = stretches[firstReaching(stretches, piece[1])];
    if (stretch === undefined || stretch[0] > piece[0]) continue;
    const needed = Math.min(piece[1] + overlap, stretch[1]);
    if (held.some(([low, high]) => low <= piece[0] && high >= needed)) continue;
    const window = windowFrom(piece, type, stretches, stretch[1] - stretch[0]);
    if (window === undefined || window.center === windows.at(-1)?.center) continue;
    windows.push(window);
    held.push(...window.bands);
  }
  return windows;
}

/** The legal configuration with the widest band that holds the piece, tuned as high as it can be. */
function windowFrom(
  [low, high]: Band,
  { shapes, tuningStep }: ReceiverType,
  stretches: readonly Band[],
  room: number,
): Configuration | undefined {
  // Where the room is too tight for the tuning step, a narrower band may still fit.
  const choices = shapes.flatMap((shape): (readonly Band[])[] =>
    'bands' in shape
      ? [shape.bands]
      : [room, room - 2 * tuningStep, high - low]
          .map((width) => Math.max(shape.width[0], Math.min(shape.width[1], width)))
          .map((width) => [[-Math.floor(width / 2), Math.ceil(width / 2)]]),
  );
  let best: { width: number; window: Configuration } | undefined;
  for (const offsets of choices) {
    const legal = legalCentres(offsets, stretches, tuningStep);
    for (const [from, to] of offsets) {
      const highest = Math.floor((low - from) / tuningStep);
      const steps = legal.findLast(([first]) => first <= highest);
      const center = tuningStep * Math.min(highest, steps?.[1] ?? -Infinity);
      if (center + to < high || (best && to - from <= best.width)) continue;
      const bands = offsets.map(([a, b]): Band => [center + a, center + b]);
      best = { width: to - from, window: { center, bands } };
    }
  }
  return best?.window;
}
