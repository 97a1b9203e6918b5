/*
 * The calling thread's side. The first worker runs `solve` as one thread would, and takes nothing
 * from the others. If that turns out to be a long search, helpers search too, with other seeds, and
 * are sent each better answer. The best report so far is kept here, so a stop need not wait for a
 * worker that is inside HiGHS.
 */
import { MicntpError } from '../error.js';
import type { Solved, SolveResult } from '../result.js';
import type { SolveOptions } from '../solve.js';
import type { Phase } from '../solvers/run.js';
import { WORKER_TIMING } from '../tuning.js';
import type { FromWorker, ToWorker, Task } from './messages.js';
import { onCrash, onMessage, type SolverWorker } from './platform.js';

export interface WorkerSetup {
  threads: number;
  createWorker(): SolverWorker;
  /** Sends a new worker its instance, unless it has its own. */
  sendInstance?(post: (message: ToWorker) => void, isAbandoned: () => boolean): Promise<void>;
  wasmUrl?: string;
  /** When the caller began, by `Date.now()`. */
  started: number;
}

export class Supervisor {
  private readonly workers: SolverWorker[] = [];
  private readonly busy = new Set<SolverWorker>();
  private readonly stopFlag =
    typeof SharedArrayBuffer === 'undefined' ? undefined : new Int32Array(new SharedArrayBuffer(4));
  private readonly deadline: number;
  private best?: Solved;
  private bound = 0;
  private helpersAt = Infinity;
  private stopAt: number;
  private stopped = false;
  private cancelledAt = Infinity;
  private isOver = false;
  private resolve!: (result: SolveResult) => void;
  private reject!: (error: unknown) => void;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly options: SolveOptions,
  ) {
    this.stopAt = this.deadline = setup.started + 1000 * (options.timeLimit ?? Infinity);
  }

  async run(): Promise<SolveResult> {
    const timer = setInterval(() => this.guarded(() => this.tick()), WORKER_TIMING.tick);
    try {
      return await new Promise<SolveResult>((resolve, reject) => {
        [this.resolve, this.reject] = [resolve, reject];
        this.startWorker();
      });
    } finally {
      this.isOver = true;
      clearInterval(timer);
      for (const worker of this.workers) void worker.terminate();
    }
  }

  /** The caller's own functions run in here, and what they throw ends the solve. */
  private guarded(step: () => void): void {
    try {
      if (!this.isOver) step();
    } catch (error) {
      this.reject(error);
    }
  }

  private startWorker(): void {
    const { setup, deadline, stopFlag } = this;
    const { method, gap, start, seed = 1 } = this.options;
    const index = this.workers.length;
    const isHelper = index > 0;
    const worker = setup.createWorker();
    this.workers.push(worker);
    onMessage<FromWorker>(worker, (reply) => this.guarded(() => this.onReply(worker, reply)));
    // The search can do without a helper, such as one for which there is no memory.
    onCrash(worker, (error) => (isHelper ? this.busy.delete(worker) : this.reject(error)));
    const options = {
      method,
      gap,
      start,
      seed: isHelper ? (seed % 2 ** 20) + index * 2 ** 20 : seed,
    };
    const task: Task = { options, deadline, isHelper, wasmUrl: setup.wasmUrl, stopFlag };
    const post = (message: ToWorker): void => worker.postMessage(message);
    Promise.resolve(setup.sendInstance?.(post, () => this.isOver))
      .then(() => post({ kind: 'solve', task }))
      .catch(this.reject);
  }

  private tick(): void {
    const { signal, shouldStop } = this.options;
    const now = Date.now();
    if (this.cancelledAt > now && (signal?.aborted || shouldStop?.())) this.cancelledAt = now;
    this.stopAt = Math.min(this.stopAt, this.cancelledAt);
    if (now >= this.stopAt) this.stopWorkers(now);
    else if (now >= this.helpersAt && this.workers.length < this.setup.threads) this.startWorker();
  }

  private stopWorkers(now: number): void {
    if (!this.stopped) {
      this.stopped = true;
      if (this.stopFlag !== undefined) Atomics.store(this.stopFlag, 0, 1);
      for (const worker of this.workers) worker.postMessage({ kind: 'stop' } satisfies ToWorker);
    }
    if (this.best !== undefined) {
      if (this.busy.size === 0 || now >= this.stopAt + WORKER_TIMING.grace)
        this.resolve(this.merged(this.best));
    } else if (now >= this.cancelledAt + WORKER_TIMING.grace) {
      const cause: unknown = this.options.signal?.reason;
      this.reject(new MicntpError('undecided', 'stopped before any answer was found', { cause }));
    }
  }

  private onReply(worker: SolverWorker, reply: FromWorker): void {
    const isFirst = worker === this.workers[0];
    if (reply.kind === 'invitation') {
      this.helpersAt = Math.min(this.helpersAt, Date.now() + WORKER_TIMING.beforeHelpers);
      return;
    }
    if (reply.kind === 'failure') {
      const { name, message, stack, code } = reply;
      // Within limits, one worker may end with no answer while another has one.
      if (code === 'undecided' && (!isFirst || this.best !== undefined)) {
        if (isFirst) this.stopAt = Math.min(this.stopAt, Date.now());
        return;
      }
      throw code
        ? new MicntpError(code, message)
        : Object.assign(new Error(message), { name, stack });
    }
    if (reply.kind === 'progress') {
      this.busy.add(worker);
      const { phase, bound, best, amounts } = reply;
      if (this.recordBest(bound, best) && amounts !== undefined) {
        for (const helper of this.workers.slice(1)) {
          if (helper !== worker)
            helper.postMessage({ kind: 'amounts', amounts } satisfies ToWorker);
        }
      }
      return this.report(phase);
    }
    const { result } = reply;
    this.busy.delete(worker);
    if (result.status === 'infeasible' || (isFirst && result.status === 'optimal')) {
      return this.resolve(result);
    }
    // The final result replaces an equal report, as only it may have duals.
    if (isFirst && result.objective === this.best?.objective) this.best = result;
    this.recordBest(result.bound, result);
    if (isFirst) this.stopAt = Math.min(this.stopAt, Date.now());
    this.tick();
  }

  /** Takes in a worker's bound and answer, and says whether that is the best so far. */
  private recordBest(bound: number, answer: Solved | undefined): boolean {
    const now = Date.now();
    const isBetter = answer !== undefined && answer.objective < (this.best?.objective ?? Infinity);
    if (isBetter) this.best = answer;
    this.bound = Math.max(this.bound, bound);
    const { best } = this;
    if (best?.method !== 'portfolio') return isBetter;
    this.helpersAt = Math.min(this.helpersAt, now + WORKER_TIMING.beforeHelpers);
    const isEnough = best.objective - this.bound <= (this.options.gap ?? 0) * best.objective;
    if (isEnough && this.workers.length > 1) {
      this.stopAt = Math.min(
        this.stopAt,
        now + (this.options.gap ? 0 : WORKER_TIMING.forFirstWorker),
      );
    }
    return isBetter;
  }

  private merged(best: Solved): Solved {
    const bound = Math.min(this.bound, best.objective);
    return { ...best, bound, status: bound === best.objective ? 'optimal' : 'feasible' };
  }

  private report(phase: Phase): void {
    if (this.best === undefined) return;
    const result = this.merged(this.best);
    const seconds = (Date.now() - this.setup.started) / 1000;
    const { objective, bound } = result;
    this.options.onProgress?.({ phase, seconds, objective, bound, result: () => result });
  }
}
