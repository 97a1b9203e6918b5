import { Worker } from 'node:worker_threads';
import type { Solved, SolveResult } from '@tuneplan/micntp';
import { UsageError } from '../../failure.js';
import { ProgressLine } from '../../io/progress.js';
import { progressText } from './views.js';
import type { Job, News } from './worker.js';

/** How long the solver may take to stop by itself, before its last report is taken instead. */
const GRACE_MS = 250;
const REDRAW_MS = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Ending {
  /** Absent if Ctrl-C came before any answer. */
  result?: SolveResult;
  interrupted: boolean;
}

/** Solves in another thread, so that Ctrl-C and the time limit hold whatever the solver is doing. */
export async function supervise(task: Omit<Job, 'stop'>): Promise<Ending> {
  const worker = new Worker((await import('./worker.js')).workerUrl);
  const stop = new Int32Array(new SharedArrayBuffer(4));
  worker.postMessage({ ...task, stop } satisfies Job);

  const started = performance.now();
  const line = new ProgressLine();
  let latest: Parameters<typeof progressText>[0];
  let best: Solved | undefined;
  let interrupted = false;
  let overdue = false;
  let onInterrupt = (): void => {};
  const redraw = (): void => line.show(progressText(latest, (performance.now() - started) / 1000));
  const timers = [setInterval(redraw, REDRAW_MS)];
  try {
    const result = await new Promise<SolveResult | undefined>((resolve, reject) => {
      const giveUpAfter = (ms: number): void => {
        const giveUp = (): void => {
          overdue = true;
          if (best !== undefined || interrupted) resolve(best);
        };
        timers.push(setTimeout(giveUp, Math.min(ms + GRACE_MS, LONGEST_TIMER_MS)));
      };
      giveUpAfter(1000 * task.timeLimit);
      onInterrupt = (): void => {
        interrupted = true;
        Atomics.store(stop, 0, 1);
        giveUpAfter(best === undefined ? 3 * GRACE_MS : 0);
      };
      process.on('SIGINT', onInterrupt);
      worker.on('error', (error) => reject(explained(error)));
      worker.on('message', (news: News) => {
        if (news.kind === 'failure') return reject(new UsageError(news.message));
        if (news.kind === 'result') return resolve(news.result);
        latest = news.progress;
        best = withBound(news.best ?? best, latest.bound);
        if (overdue) resolve(best);
      });
    });
    return { result, interrupted };
  } finally {
    process.off('SIGINT', onInterrupt);
    timers.forEach(clearTimeout);
    line.clear();
    void worker.terminate();
  }
}

function withBound(best: Solved | undefined, bound: number): Solved | undefined {
  return best && { ...best, bound, status: bound === best.objective ? 'optimal' : 'feasible' };
}

function explained(error: NodeJS.ErrnoException): Error {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
  return new UsageError('out of memory; give Node more with NODE_OPTIONS=--max-old-space-size=MIB');
}
