import type { BlockSet } from '@tuneplan/blocks';

const [NO_TYPE, SEVERAL_TYPES] = [-1, -2];

/**
 * For each receiver type, roughly what share of it is taken by goals that no other type can serve.
 * A user request that several types could take should go to the one that is least missed.
 */
export function exclusiveLoads({ problem, count, type, sees }: BlockSet): number[] {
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
  goals.forEach(({ kind, rate }, goal) => {
    if (soleType[goal] < 0) return;
    receivers[soleType[goal]] +=
      (rate * (kind === 'track' ? system.nodes : 1)) / largestBlock[goal];
  });
  return system.receiverTypes.map(
    ({ perNode }, at) => receivers[at] / (perNode.reduce((sum, each) => sum + each) || 1),
  );
}
