// Boils what `tuneplan experiment --json` printed down to the tables of docs/experiments.md.
import { readFileSync } from 'node:fs';
import { listGoals } from '@tuneplan/model';
import { loadStrategy } from '@tuneplan/planner';
import { experimentScenario, type ExperimentResult, type PlanFigures } from '@tuneplan/simulator';
import { markdownTable, mean, median, timed } from './figures.js';

const FIGURES: readonly [keyof PlanFigures, string, number][] = [
  ['uniqueBlocks', 'unique blocks', 0],
  ['nonZeroBlocks', 'non-zero blocks', 0],
  ['blockMs', 'block ms', 2],
  ['lpMs', 'LP ms', 2],
  ['constructionMs', 'construction ms', 2],
  ['totalMs', 'total ms', 2],
];
const SIZES = [1, 4, 16, 64];
const REPEATS = 9;

/** The p of the best fit y = c × x^p: 1 is linear growth, and 2 quadratic. */
function exponent(points: readonly (readonly [number, number])[]): string {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => Math.log(point[axis])));
  const [x0, y0] = [mean(xs), mean(ys)];
  const slope =
    mean(xs.map((x, at) => (x - x0) * (ys[at] - y0))) / mean(xs.map((x) => (x - x0) ** 2));
  return slope.toFixed(2);
}

function printExperiment({ experiment, rows }: ExperimentResult): void {
  // A chance of 0 is a setting like any other, but no tracks or emitters leave nothing to plan.
  const grows = experiment !== 'bandwidth';
  const from = grows ? Math.floor(rows.length / 4) : 0;
  const shown = [rows[from], rows[Math.floor(rows.length / 2)], rows[rows.length - 1]];
  const columns = [...shown.map(({ x }) => `at ${x}`), ...(grows ? ['power'] : [])];
  const row = markdownTable(
    `\`${experiment}\``,
    ...columns.map((column) => `\`thesis\` ${column}`),
    ...columns.map((column) => `\`balanced\` ${column}`),
  );
  for (const [figure, label, decimals] of FIGURES) {
    const cells = (['thesis', 'balanced'] as const).flatMap((strategy) => {
      const value = (each: (typeof rows)[number]): number =>
        (strategy === 'thesis' ? each : each.balanced)[figure];
      const power = grows ? [exponent(rows.slice(from).map((each) => [each.x, value(each)]))] : [];
      return [...shown.map((each) => value(each).toFixed(decimals)), ...power];
    });
    row(label, ...cells);
  }
}

/** More tracks in one range make each block see more, so this widens the range along with them. */
async function printBlockGrowth(): Promise<void> {
  const scenarios = SIZES.map((size) => experimentScenario('tracks', { size }));
  const row = markdownTable(
    'block ms',
    ...scenarios.map(({ tracks }) => `${tracks.length} tracks`),
    'power',
  );
  for (const name of ['thesis', 'balanced'] as const) {
    const { generateBlocks } = await loadStrategy(name);
    const times = scenarios.map((): number[] => []);
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [at, scenario] of scenarios.entries()) {
        const problem = { ...scenario, goals: listGoals(structuredClone(scenario)).goals };
        const { result, ms } = await timed(() => generateBlocks(problem));
        if (new Set(result.sees.entries).size !== problem.goals.length)
          throw new Error(`${name} left a track in no block`);
        times[at].push(ms);
      }
    }
    const medians = times.map(median);
    row(
      `\`${name}\``,
      ...medians.map((ms) => ms.toFixed(1)),
      exponent(SIZES.map((size, at) => [size, medians[at]])),
    );
  }
}

export async function printFindings(files: readonly string[]): Promise<void> {
  for (const file of files) {
    for (const line of readFileSync(file, 'utf8').trim().split('\n'))
      printExperiment(JSON.parse(line) as ExperimentResult);
  }
  await printBlockGrowth();
}
