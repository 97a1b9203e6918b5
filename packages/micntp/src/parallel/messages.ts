/* What the calling thread and its workers say to each other. */
import type { MicntpErrorCode } from '../error.js';
import type { Solved, SolveResult } from '../result.js';
import type { SolveOptions } from '../solve.js';
import type { Phase } from '../solvers/run.js';

export interface Task {
  options: Pick<SolveOptions, 'method' | 'gap' | 'start' | 'seed'>;
  /** By `Date.now()`, which all threads share. */
  deadline: number;
  isHelper: boolean;
  wasmUrl?: string;
  /**
   * Its one number turns 1 at a stop, which HiGHS then sees. Most web pages cannot share memory.
   */
  stopFlag?: Int32Array;
}

export type ToWorker =
  /** The instance, whose long lists then follow in slices. */
  | { kind: 'instance'; instance: unknown }
  | { kind: 'slice'; list: string; items: unknown[] }
  | { kind: 'solve'; task: Task }
  /** Another thread's better answer, as the amounts that its search works with. */
  | { kind: 'amounts'; amounts: Float64Array }
  | { kind: 'stop' };

export type FromWorker =
  /** `best` and `amounts` come only with a better answer. */
  | { kind: 'progress'; phase: Phase; bound: number; best?: Solved; amounts?: Float64Array }
  /** The portfolio is at work, perhaps with no answer yet. */
  | { kind: 'invitation' }
  | { kind: 'result'; result: SolveResult }
  | { kind: 'failure'; name: string; message: string; stack?: string; code?: MicntpErrorCode };
