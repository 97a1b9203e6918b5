import type { Progress, Solved, SolveResult } from '@tuneplan/micntp';
import { formatTable } from '../../io/terminal.js';

const MOST_LISTED = 100;
const DOING: Record<Progress['phase'], string> = {
  start: 'starting',
  bound: 'bounding',
  search: 'searching',
  proof: 'proving',
};

/** Ten digits hide the noise in sums of fractions. */
function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
}

function gap({ objective, bound }: Pick<Solved, 'objective' | 'bound'>): string {
  return `${(objective > 0 ? (100 * (objective - bound)) / objective : 0).toFixed(2)}%`;
}

export function progressText(
  progress: Omit<Progress, 'result'> | undefined,
  seconds: number,
): string {
  const clock = `${seconds.toFixed(1)} s`;
  if (progress === undefined) return `${clock}  reading`;
  const { phase, objective, bound } = progress;
  return `${clock}  ${DOING[phase]}: best ${figure(objective)}, bound ${figure(bound)}, gap ${gap(progress)}`;
}

export function resultText(result: SolveResult): string {
  const facts = [['status', result.status]];
  if (result.status !== 'infeasible') facts.push(['objective', figure(result.objective)]);
  if (result.status === 'feasible') {
    facts.push(['bound', `${figure(result.bound)} (gap ${gap(result)})`]);
  }
  facts.push(
    ['family', result.family],
    ['complexity', result.complexity],
    ['reason', result.reason],
    ['method', result.method],
  );
  const amounts = ([id, amount]: [string, number]): string[] => [id, figure(amount)];
  const sections = [
    formatTable(facts),
    listing(
      ['target that cannot be met'],
      result.uncovered.map((id) => [id]),
    ),
    listing(['cover', 'amount'], Object.entries(result.selection).map(amounts)),
    listing(['target', 'dual'], Object.entries(result.duals ?? {}).map(amounts)),
  ];
  return sections.filter((section) => section !== '').join('\n\n');
}

function listing(heading: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const table = formatTable([heading, ...rows.slice(0, MOST_LISTED)], [1]);
  const left = rows.length - MOST_LISTED;
  return left > 0 ? `${table}\nand ${left} more, which --json lists` : table;
}
