import type { BlockSet } from '@tuneplan/blocks';
import { leadsOn } from '@tuneplan/model/internal';

const [NO_TYPE, SEVERAL_TYPES] = [-1, -2];

/**
 * For each receiver type, roughly what share of it is taken by goals that no other type can serve.
 * A user request that several types could take should go to the one that is least missed. With
 * `keepsTime`, the last receiver of a node that a deadline depends on is missed more than any rate.
 */
export function exclusiveLoads(
  { problem, count, type, sees }: BlockSet,
  keepsTime: boolean,
): number[] {
  const { goals, system } = problem;
  const soleType = new Int32Array(goals.length).fill(NO_TYPE);
  const largestBlock = new Int32Array(goals.length);
  for (let block = 0; block < count; block++) {
    const [from, to] = [sees.starts[block], sees.starts[block + 1]];
    for (const goal of sees.entries.subarray(from, to)) {
      const sole = soleType[goal] === NO_TYPE || soleType[goal] === type[block];
      soleType[goal] = sole ? type[block] : SEVERAL_TYPES;
      largestBlock[goal] = Math.max(largestBlock[goal], to - from);
    }
  }
  const receivers = system.receiverTypes.map(() => 0);
  const leads = system.receiverTypes.map((each) => leadsOn(each, goals, system.slotMs));
  goals.forEach(({ kind, rate, period = Infinity }, goal) => {
    const sole = soleType[goal];
    if (sole < 0) return;
    const load = keepsTime ? Math.max(rate, Math.min(1, leads[sole][goal] / period)) : rate;
    receivers[sole] += (load * (kind === 'track' ? system.nodes : 1)) / largestBlock[goal];
    if (keepsTime && period < Infinity && system.receiverTypes[sole].perNode.includes(1))
      receivers[sole] += goals.length * system.nodes;
  });
  return system.receiverTypes.map(
    ({ perNode }, at) => receivers[at] / (perNode.reduce((sum, each) => sum + each) || 1),
  );
}
