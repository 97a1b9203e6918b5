// A worker runs a built script, so these tests take the package from dist.
import { spawnSync } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { repositoryFile } from '@tuneplan/test-support';
import { MicntpError, solve, verify } from '../dist/index.js';
import { solveInOwnWorkers, solveInWorkers } from '../dist/parallel/index.js';
import { onLine, randomSetCover } from './support.js';

const hard = randomSetCover(1, 250, 1500, 12, () => 1);
const easy = randomSetCover(2, 28, 36, 5, (random) => 1 + random());
const line = onLine(
  [
    [0, 4, 2],
    [3, 9, 3],
  ],
  [
    [1, 2, 1.5],
    [5, 6, 2],
  ],
);
const script = repositoryFile('packages/micntp/dist/parallel/worker.js');

/** A worker that says these things, and then never answers, like one that is inside HiGHS. */
const saying = (...news) => ({
  on: (event, listener) =>
    event === 'message' && news.forEach((item) => setTimeout(listener, 0, item)),
  postMessage() {},
  terminate() {},
});
const report = (objective, bound) => ({
  kind: 'progress',
  phase: 'proof',
  bound,
  best: { status: 'feasible', method: 'portfolio', objective, bound, selection: { a: objective } },
});

test.each([
  ['a search', easy],
  ['a linear program', line],
  ['limits in conflict', { ...line, variables: 'integer', limits: [{ id: 'staff', max: 3 }] }],
])('%s ends as on one thread', async (_, instance) => {
  const options = { seed: 7 };
  expect(await solveInWorkers(instance, { ...options, threads: 2 })).toEqual(
    await solve(instance, options),
  );
});

test('helpers join a long search, and a signal ends it with the best answer of all', async () => {
  const controller = new AbortController();
  const heard = new Set();
  const reports = [];
  const createWorker = () => {
    const worker = new Worker(script);
    return worker.on('message', () => heard.add(worker).size === 2 && controller.abort());
  };
  const result = await solveInWorkers(hard, {
    threads: 2,
    createWorker,
    signal: controller.signal,
    onProgress: (progress) => reports.push(progress.result()),
  });
  expect(result.status).toBe('feasible');
  [...reports, result].reduce((before, after) => {
    expect(verify(hard, after).faults).toEqual([]);
    expect(after.objective).toBeLessThanOrEqual(before.objective);
    expect(after.bound).toBeGreaterThanOrEqual(before.bound);
    return after;
  });
});

test('a time limit waits for a first answer, and then for no deaf worker', async () => {
  const result = await solveInWorkers(hard, { timeLimit: 0 });
  expect(verify(hard, result).faults).toEqual([]);

  const workers = [saying(report(9, 5)), saying(report(7, 4), report(8, 4))];
  const merged = await solveInOwnWorkers(() => workers.shift(), {
    threads: 2,
    shouldStop: () => workers.length === 0,
  });
  expect(merged).toMatchObject({ status: 'feasible', objective: 7, bound: 5, selection: { a: 7 } });
});

test("one worker's bound can close another's gap", async () => {
  const workers = [saying(report(200, 99)), saying(report(100, 50))];
  const result = await solveInOwnWorkers(() => workers.shift(), { threads: 2, gap: 0.02 });
  expect(result).toMatchObject({ objective: 100, bound: 99 });
});

test('within limits, helpers join before any answer, and one answer among all is enough', async () => {
  const undecided = { kind: 'failure', name: 'MicntpError', message: 'none', code: 'undecided' };
  const solveWith = (...workers) =>
    solveInOwnWorkers(() => workers.shift(), {
      threads: workers.length,
      shouldStop: () => workers.length === 0,
    });
  const invited = saying({ kind: 'invitation' });
  expect(await solveWith(invited, saying(undecided), saying(report(7, 4)))).toMatchObject({
    objective: 7,
  });
  await expect(solveWith(saying(undecided), invited)).rejects.toThrow('none');
});

test('a signal before any answer fails the solve', async () => {
  await expect(
    solveInOwnWorkers(saying, { signal: AbortSignal.abort('enough') }),
  ).rejects.toMatchObject({
    code: 'undecided',
    cause: 'enough',
  });
});

test.each([
  [{ covers: [{ id: 'a' }], targets: [] }, {}, 'covers[0].intervals'],
  [null, {}, 'the instance: expected an object'],
  [{ covers: [() => {}], targets: [] }, {}, 'expected plain data'],
  [easy, { threads: 0 }, 'threads: expected a whole number'],
  [easy, { timelimit: 1 }, 'unknown option'],
])('bad input is refused as by solve: %#', async (instance, options, message) => {
  const error = await solveInWorkers(instance, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MicntpError);
  expect(error.message).toContain(message);
});

test('a worker that crashes, or a listener that throws, fails the solve', async () => {
  const crashing = () => new Worker('throw new Error("broken")', { eval: true });
  await expect(solveInOwnWorkers(crashing)).rejects.toThrow('broken');
  const onProgress = () => expect.unreachable('listener');
  await expect(solveInOwnWorkers(() => saying(report(2, 1)), { onProgress })).rejects.toThrow(
    'listener',
  );
});

test('a script that solves in workers then ends by itself', () => {
  const code = `import { solveInWorkers } from '@tuneplan/micntp/parallel';
    console.log((await solveInWorkers(${JSON.stringify(line)})).objective);`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', code], {
    cwd: repositoryFile('.'),
    encoding: 'utf8',
  });
  expect(stdout).toBe('9\n');
});
