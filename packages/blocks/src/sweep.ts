import type { BlockProblem, BlockSet, EarlierBlocks } from './block-set.js';
import { BlockBuilder } from './builder.js';
import { addCandidates } from './candidates.js';
import { groupOf, SupersetIndex } from './supersets.js';
import { updateMaximalBlocks } from './update.js';

/**
 * Every maximal block, clear of noise: one whose goals no other block of its type and node need
 * strictly contains. Given an earlier sweep, it works only where goals have come and gone.
 */
export function sweepBlocks(problem: BlockProblem, earlier?: EarlierBlocks): BlockSet {
  const updated = earlier && updateMaximalBlocks(problem, earlier);
  if (updated) return updated;
  const builder = new BlockBuilder(problem);
  for (const allNodes of [false, true]) addCandidates(builder, problem, allNodes);
  const groups = builder.type.map((type, block) => groupOf(type, builder.allNodes[block]));
  const index = new SupersetIndex(builder.sees, groups, problem.goals.length);
  return builder.build([...groups.keys()].filter((block) => index.better(block) < 0));
}
