import { solve, type Progress } from '@tuneplan/micntp';
import { isBadInput } from '../../failure.js';
import { withInstance } from './read.js';
import type { Job, News } from './worker.js';

export async function work(job: Job, send: (news: News) => void): Promise<void> {
  const { source, method, seed, timeLimit, stop } = job;
  const started = performance.now();
  let sent = Infinity;
  const onProgress = ({ result, ...progress }: Progress): void => {
    send({ kind: 'progress', progress, best: progress.objective < sent ? result() : undefined });
    sent = progress.objective;
  };
  try {
    const result = await withInstance(source, (instance) =>
      solve(instance, {
        method,
        seed,
        timeLimit: Math.max(0, timeLimit - (performance.now() - started) / 1000),
        shouldStop: () => Atomics.load(stop, 0) === 1,
        onProgress,
      }),
    );
    send({ kind: 'result', result });
  } catch (error) {
    if (!isBadInput(error)) throw error;
    send({ kind: 'failure', message: error.message });
  }
}
