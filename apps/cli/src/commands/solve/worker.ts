/* The solver's thread. HiGHS never lets its thread hear a signal or a timer, so it runs here. */
import { parentPort, type MessagePort } from 'node:worker_threads';
import type { Method, Progress, Solved, SolveResult } from '@tuneplan/micntp';
import type { InstanceSource } from './read.js';

export interface Job {
  source: InstanceSource;
  method?: Method;
  seed: number;
  timeLimit: number;
  /** Its one number turns 1 when the search should stop. */
  stop: Int32Array;
}

export type News =
  | { kind: 'progress'; progress: Omit<Progress, 'result'>; best?: Solved }
  | { kind: 'result'; result: SolveResult }
  | { kind: 'failure'; message: string };

/** The bundler names this file, so only the file itself knows what to start a thread with. */
export const workerUrl = new URL(import.meta.url);

async function serve(port: MessagePort): Promise<void> {
  const arrival = new Promise<Job>((resolve) => port.once('message', resolve));
  const { work } = await import('./job.js');
  await work(await arrival, (news) => port.postMessage(news));
}

if (parentPort !== null) void serve(parentPort);
