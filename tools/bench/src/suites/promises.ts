// `promises [COUNT] [FIRST] [JUDGED]`: random stations through the checker, of which every JUDGED-th
// also gets a verdict and a cycle. It is not about time, and so can share the machine. A quarter have appointments.
import { judgeStation, randomStation, runStation } from '@tuneplan/test-support/deadlines';
import { markdownTable } from '../figures.js';

const RUNS_PER_SNAPSHOT = 10;
const RUNS_PER_ROW = 5000;

export async function run([
  count = '100000',
  first = '1',
  judged = '100',
]: readonly string[]): Promise<void> {
  const tally = {
    runs: 0,
    'with something announced': 0,
    kept: 0,
    impossible: 0,
    unknown: 0,
    failures: 0,
  };
  const row = markdownTable(...Object.keys(tally));
  for (let seed = Number(first); tally.runs < Number(count); seed++) {
    const station = randomStation(seed, seed % 4 === 1);
    try {
      const saveAt = seed % RUNS_PER_SNAPSHOT === 0 ? seed % (station.changes.length - 1) : -1;
      const { announced } = await runStation(station, seed, saveAt);
      if (announced.size > 0) tally['with something announced']++;
      if (seed % Number(judged) === 0) tally[await judgeStation(station)]++;
    } catch (error) {
      tally.failures++;
      console.error(`station ${seed}: ${(error as Error).message}`);
    }
    if (++tally.runs % RUNS_PER_ROW === 0 || tally.runs === Number(count))
      row(...Object.values(tally));
  }
  if (tally.failures > 0) throw new Error(`${tally.failures} stations failed`);
}
