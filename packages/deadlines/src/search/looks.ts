// Turns a solved search problem into a timetable: a look starts wherever a window is held for a
// lead.
import { ALL_NODES } from '@tuneplan/construction';
import { largest } from '../collections.js';
import type { Hold } from '../context.js';
import { withContinuous, type Series, type Timetable } from '../timetable.js';
import type { SearchProblem } from './problem.js';
import type { Solution } from './search.js';

/** The pins are the stays that began before the timetable does. */
export function looksOf(
  { requirements, choices, machines }: SearchProblem,
  { rows, loopStart }: Solution,
  nodeCount: number,
): { timetable: Timetable; pins: Hold[] } {
  const frameLength = rows.length - loopStart;
  const banks = [...new Map(machines.map((machine) => [machine.bank, machine])).values()];
  const series: Series[] = [];
  const pins: Hold[] = [];
  choices.forEach(({ window, requirements: own, leads }, choice) => {
    const longest = largest(leads, 0);
    // The machines of a bank may have swapped roles when the loop closes, so stays follow the bank.
    const runs = banks
      .filter(({ type }) => type === window.type)
      .map(({ bank, node }) => {
        const ahead = new Int32Array(rows.length + longest + 1);
        for (let slot = ahead.length - 2; slot >= 0; slot--) {
          const row =
            rows[slot < rows.length ? slot : loopStart + ((slot - loopStart) % frameLength)];
          if (row.some((held, machine) => held === choice && machines[machine].bank === bank))
            ahead[slot] = ahead[slot + 1] + 1;
        }
        const to = Math.min(ahead[0], longest - 1);
        if (
          to > 0 &&
          machines.some((machine) => machine.bank === bank && machine.holds === choice)
        ) {
          for (const each of node === ALL_NODES ? Array(nodeCount).keys() : [node])
            pins.push({ window, node: each, from: 0, to });
        }
        return { node, ahead };
      });
    const kinds = new Map(
      own.map((requirement) => {
        const { leads, nodesNeeded } = requirements[requirement];
        return [`${leads[choice]} ${nodesNeeded}`, { length: leads[choice], nodesNeeded }];
      }),
    );
    for (const { length, nodesNeeded } of kinds.values()) {
      const starts: number[] = [];
      const nodes: number[] = [];
      for (let slot = 0; slot < rows.length; slot++) {
        const able = runs.filter(({ ahead }) => ahead[slot] >= length);
        if (able.length < nodesNeeded) continue;
        starts.push(slot);
        nodes.push(nodesNeeded > 1 ? ALL_NODES : able[0].node);
      }
      if (starts.length > 0) series.push({ window, length, starts, nodes });
    }
  });
  return { timetable: withContinuous({ prefixLength: loopStart, frameLength, series }), pins };
}
