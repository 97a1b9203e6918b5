export {
  searchBound,
  shortfallBound,
  type BoundProgress,
  type BoundSearchOptions,
} from './bound/bound.js';
export { leastReceiversAllocator, leastReceiversProgram } from './least-receivers.js';
export { hasLeastShortfall, leastShortfallShares } from './least-shortfall.js';
export type {
  Allocation,
  AllocationMemory,
  AllocationProblem,
  Allocator,
  Capacity,
} from './problem.js';
// So that a strategy can be put together without depending on the solver's package.
export { loadLinearSolver, type LinearSolver, type LinearSolverSource } from '@tuneplan/micntp';
