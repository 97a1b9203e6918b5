export { MicntpError, type MicntpErrorCode } from './error.js';
export { loadLinearSolver, type LinearSolverSource } from './linear/load.js';
export type {
  LinearProgram,
  LinearSolution,
  LinearSolver,
  MinimizeOptions,
} from './linear/program.js';
