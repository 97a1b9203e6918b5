export {
  invert,
  listAt,
  pickLists,
  receiversTaken,
  servedRates,
  type Block,
  type BlockProblem,
  type BlockSet,
  type Lists,
} from './block-set.js';
export { blockSetOf } from './builder.js';
export { leftRightBlocks } from './left-right.js';
export { findSuccessors, type PastBlock } from './successors.js';
export { sweepBlocks } from './sweep.js';
