// The baseline that needs no planner: each receiver type steps through windows of its widest band,
// one a slot, with every node on the same window. It takes no notice of tracks.
import { listGoals, listReceivers, type Plan, type Scenario } from '@tuneplan/model';
import type { Planner } from '@tuneplan/planner';
import { sweepWindows } from './sweep-windows.js';

/** As much of a planner as a simulation uses. */
export type Scheduler = Pick<Planner, 'put' | 'remove' | 'nextPlan'>;

export function sweepScheduler(scenario: Scenario, overlap: number): Scheduler {
  const { system, options, noise } = scenario;
  const pieces = listGoals(scenario)
    .goals.map(({ emitters }) => emitters[0].band)
    .sort((a, b) => a[0] - b[0]);
  const rounds = system.receiverTypes.map((type) => ({
    perNode: type.perNode,
    windows: sweepWindows(pieces, type, noise, overlap),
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
