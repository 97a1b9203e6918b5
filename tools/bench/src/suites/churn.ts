// `churn [PEER]`: cycles under churn at load 5, by turns with the command at the path PEER, and what
// the slowest cycles wait for. It reads the scheduler's figures, and so needs Linux.
import { readFileSync } from 'node:fs';
import { standardScenario } from '@tuneplan/simulator';
import { cliPath } from '@tuneplan/test-support';
import { churnedStream, trackShortfall, type Cycle } from '../churned-stream.js';
import { markdownTable, mean, median, quantile } from '../figures.js';

const CYCLES = 1500;
const CYCLES_PER_TURN = 50;
/** Node compiles during about this many. */
const EARLY = 100;

interface Timed extends Cycle {
  readonly index: number;
  /** Of the stream's main thread: its time on a core, and ready but waiting for one. */
  readonly runningMs: number;
  readonly queuedMs: number;
}

function schedulerMs(pid: number): number[] {
  return readFileSync(`/proc/${pid}/schedstat`, 'utf8')
    .split(' ')
    .map((ns) => Number(ns) / 1e6);
}

export async function run([peer]: readonly string[]): Promise<void> {
  const columns = [
    'median, ms',
    'p99, ms',
    'slowest 1%: running, ms',
    'waiting for a core, ms',
    'early',
  ];
  const row = markdownTable('seed', 'build', ...columns);
  for (const seed of [1, 2, 3]) {
    const scenario = standardScenario({ load: 5, seed });
    const builds = (peer === undefined ? [cliPath] : [cliPath, peer]).map((command) => ({
      stream: churnedStream(scenario, seed, false, undefined, command),
      cycles: [] as Timed[],
      before: [0, 0],
    }));
    while (builds[0].cycles.length < CYCLES) {
      for (const build of builds) {
        for (let turn = 0; turn < CYCLES_PER_TURN; turn++) {
          const cycle: Cycle = (await build.stream.next()).value;
          const now = schedulerMs(cycle.pid);
          const [runningMs, queuedMs] = now.map((ms, at) =>
            build.cycles.length > 0 ? ms - build.before[at] : 0,
          );
          build.cycles.push({ ...cycle, index: build.cycles.length, runningMs, queuedMs });
          build.before = now;
        }
      }
    }
    for (const [at, { stream, cycles }] of builds.entries()) {
      await stream.return(undefined);
      trackShortfall(scenario, cycles);
      const times = cycles.map(({ ms }) => ms);
      const slowest = cycles
        .slice(1)
        .sort((a, b) => b.ms - a.ms)
        .slice(0, CYCLES / 100);
      const figures = [
        median(times),
        quantile(times, 0.99),
        mean(slowest.map(({ runningMs }) => runningMs)),
        mean(slowest.map(({ queuedMs }) => queuedMs)),
      ];
      const early = `${slowest.filter(({ index }) => index < EARLY).length} of ${slowest.length}`;
      row(seed, at === 0 ? 'this' : 'peer', ...figures.map((ms) => ms.toFixed(2)), early);
    }
  }
}
