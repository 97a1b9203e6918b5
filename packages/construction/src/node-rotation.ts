// Nodes hear different emitters, so a sub-survey should be seen from each in turn. Every goal keeps
// a bit for each node that has seen it in the current round.
import type { BlockSet } from '@tuneplan/blocks';
import type { Random } from '@tuneplan/model';
import type { Vacancies } from './vacancies.js';

/** Beyond this many, nodes share bits, and chance tells those apart. */
const BITS = 30;

export class NodeRotation {
  /** For each type, the bits of the nodes that have it. */
  private readonly fullRound: number[];
  private readonly seenBy = new Int32Array(BITS);

  constructor(
    private readonly blocks: BlockSet,
    private readonly seenFrom: Float64Array,
    private readonly random: Random,
  ) {
    this.fullRound = blocks.problem.system.receiverTypes.map(({ perNode }) =>
      perNode.reduce((bits, count, node) => (count > 0 ? bits | (1 << (node % BITS)) : bits), 0),
    );
  }

  /** Of the nodes with a free receiver, one that has seen least of the block in this round. */
  choose(block: number, vacancies: Vacancies): number {
    const { seenFrom, seenBy } = this;
    const { starts, entries } = this.blocks.sees;
    const { nodes } = vacancies;
    const type = this.blocks.type[block];
    const bits = Math.min(nodes, BITS);
    for (let bit = 0; bit < bits; bit++) {
      let seen = 0;
      for (let at = starts[block], end = starts[block + 1]; at < end; at++)
        seen += (seenFrom[entries[at]] >> bit) & 1;
      seenBy[bit] = seen;
    }
    let chosen = -1;
    let least = Infinity;
    for (let node = 0; node < nodes; node++) {
      if (vacancies.on(type, node) === 0) continue;
      const seen = seenBy[node % BITS] + this.random.fraction();
      if (seen < least) [chosen, least] = [node, seen];
    }

    const fullRound = this.fullRound[type];
    for (let at = starts[block], end = starts[block + 1]; at < end; at++) {
      const seen = seenFrom[entries[at]] | (1 << (chosen % BITS));
      seenFrom[entries[at]] = (seen & fullRound) === fullRound ? 0 : seen;
    }
    return chosen;
  }
}
