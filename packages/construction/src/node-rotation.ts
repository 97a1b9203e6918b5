// Nodes hear different emitters, so a sub-survey should be seen from each in turn. Every goal keeps
// a bit for each node that has seen it in the current round.
import type { BlockSet } from '@tuneplan/blocks';
import type { Random } from '@tuneplan/model/internal';
import { ALL_NODES, type Placement } from './problem.js';
import type { Vacancies } from './vacancies.js';

/** Beyond this many, nodes share bits, and chance tells those apart. */
const BITS = 30;

export class NodeRotation {
  /** For each type, the bits of the nodes that have it. */
  private readonly fullRound: number[];

  constructor(
    private readonly blocks: BlockSet,
    private readonly seenFrom: Float64Array,
    private readonly random: Random,
  ) {
    this.fullRound = blocks.problem.system.receiverTypes.map(({ perNode }) =>
      perNode.reduce((bits, count, node) => (count > 0 ? bits | (1 << (node % BITS)) : bits), 0),
    );
  }

  /** All-node blocks go first, so that one-node blocks take only the receivers that they leave. */
  place(chosen: readonly number[], vacancies: Vacancies, placements: Placement[]): void {
    const { type, allNodes } = this.blocks;
    for (const wanted of [1, 0]) {
      for (const block of chosen) {
        if (allNodes[block] !== wanted) continue;
        const node = wanted ? ALL_NODES : this.choose(block, vacancies);
        vacancies.take(type[block], node);
        placements.push({ block, node });
      }
    }
  }

  /**
   * Of the nodes with a free receiver, or of those `among` them, one that has seen least of the
   * block in this round.
   */
  choose(block: number, vacancies: Vacancies, among?: readonly number[]): number {
    const { seenFrom } = this;
    const { starts, entries } = this.blocks.sees;
    const { nodes } = vacancies;
    const type = this.blocks.type[block];
    const from = starts[block];
    const to = starts[block + 1];
    let chosen = -1;
    let least = Infinity;
    for (let node = 0; node < nodes; node++) {
      const free = vacancies.on(type, node);
      if (free === 0 || among?.includes(node) === false) continue;
      // There is nothing to count when no other node has a free receiver.
      const end = free < vacancies.total[type] ? to : 0;
      const bit = node % BITS;
      // A chance below 1 breaks ties.
      let seen = this.random.fraction();
      for (let at = from; at < end && seen < least; at++)
        seen += (seenFrom[entries[at]] >> bit) & 1;
      if (seen < least) {
        chosen = node;
        least = seen;
      }
    }

    const fullRound = this.fullRound[type];
    for (let at = starts[block], end = starts[block + 1]; at < end; at++) {
      const seen = seenFrom[entries[at]] | (1 << (chosen % BITS));
      seenFrom[entries[at]] = (seen & fullRound) === fullRound ? 0 : seen;
    }
    return chosen;
  }
}
