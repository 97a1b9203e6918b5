import type { BlockSet } from '@tuneplan/blocks';
import { TuneplanError, type Configuration, type Slot } from '@tuneplan/model';
import { ALL_NODES, type Placement, type Reservation } from './problem.js';

/** Whether two configurations have the same centre and bands. An idle receiver equals none. */
export function sameConfiguration(a: Configuration | null | undefined, b: Configuration): boolean {
  if (a === b) return true;
  if (a?.center !== b.center || a.bands.length !== b.bands.length) return false;
  for (let at = 0; at < a.bands.length; at++)
    if (a.bands[at][0] !== b.bands[at][0] || a.bands[at][1] !== b.bands[at][1]) return false;
  return true;
}

/**
 * Puts the user requests and blocks of each slot on receivers, listed by node and then by type.
 * A configuration that stays on a node keeps its receiver, because retuning loses samples. A
 * block that repeats a seat on its node gets none, so that the seat's stay is the only one.
 *
 * @throws TuneplanError if the placements of a slot do not fit its receivers.
 */
export function assignReceivers(
  blocks: BlockSet,
  reservations: readonly Reservation[],
  placements: readonly (readonly Placement[])[],
  slotBefore: Slot,
): Slot[] {
  const { nodes, receiverTypes } = blocks.problem.system;
  // The receivers of one type on one node are a bank, numbered `node × types + type`.
  const bankStarts = [0];
  for (let node = 0; node < nodes; node++) {
    for (const { perNode } of receiverTypes)
      bankStarts.push(bankStarts[bankStarts.length - 1] + perNode[node]);
  }
  let before = slotBefore;
  return reservations.map(({ seats }, slot) => {
    const row = new Array<Configuration | null>(bankStarts[bankStarts.length - 1]).fill(null);
    const moving: Configuration[] = [];
    const movingTo: number[] = [];
    const stayOrMove = (configuration: Configuration, type: number, node: number): void => {
      const bank = node * receiverTypes.length + type;
      for (let receiver = bankStarts[bank]; receiver < bankStarts[bank + 1]; receiver++) {
        if (row[receiver] === null && sameConfiguration(before[receiver], configuration)) {
          row[receiver] = configuration;
          return;
        }
      }
      moving.push(configuration);
      movingTo.push(bank);
    };
    for (const { configuration, type, node } of seats) stayOrMove(configuration, type, node);
    const place = (block: number, node: number): void => {
      const [configuration, type] = [blocks.configurations[block], blocks.type[block]];
      for (const seat of seats) {
        if (
          seat.node === node &&
          seat.type === type &&
          sameConfiguration(seat.configuration, configuration)
        )
          return;
      }
      stayOrMove(configuration, type, node);
    };
    for (const { block, node } of placements[slot]) {
      if (node !== ALL_NODES) place(block, node);
      else for (let each = 0; each < nodes; each++) place(block, each);
    }

    const nextFree = bankStarts.slice();
    movingTo.forEach((bank, at) => {
      while (row[nextFree[bank]]) nextFree[bank]++;
      if (!(nextFree[bank] < bankStarts[bank + 1])) {
        throw new TuneplanError(
          'invalid-input',
          `the strategy put more blocks in slot ${slot} of its plan than fit`,
        );
      }
      row[nextFree[bank]] = moving[at];
    });
    return (before = row);
  });
}
