import type { BlockSet } from '@tuneplan/blocks';
import type { Scenario } from '@tuneplan/model';
import { leadsOn } from '@tuneplan/model/internal';

const [NO_TYPE, SEVERAL_TYPES] = [-1, -2];

/**
 * For each receiver type, roughly what share of it is taken by goals that no other type can serve.
 * A user request that several types could take should go to the one that is least missed. If its
 * `timed` scenario is given, the last receiver of a node that a deadline or an appointment depends on is missed more than any rate.
 */
export function exclusiveLoads(
  { problem, count, type, sees }: BlockSet,
  timed: Scenario | false,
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
  const appointed = new Set(timed ? timed.tracks.flatMap(({ id, at }) => (at ? id : [])) : []);
  const leads = system.receiverTypes.map((each) => leadsOn(each, goals, system.slotMs));
  goals.forEach(({ id, kind, rate, period = Infinity }, goal) => {
    const sole = soleType[goal];
    if (sole < 0) return;
    const load = timed ? Math.max(rate, Math.min(1, leads[sole][goal] / period)) : rate;
    receivers[sole] += (load * (kind === 'track' ? system.nodes : 1)) / largestBlock[goal];
    if (
      timed &&
      (period < Infinity || appointed.has(id)) &&
      system.receiverTypes[sole].perNode.includes(1)
    )
      receivers[sole] += goals.length * system.nodes;
  });
  return system.receiverTypes.map(
    ({ perNode }, at) => receivers[at] / (perNode.reduce((sum, each) => sum + each) || 1),
  );
}
