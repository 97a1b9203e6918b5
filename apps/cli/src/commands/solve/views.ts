import type { Cover, Instance, Progress, Solved, SolveResult } from '@tuneplan/micntp';
import { spanText, type Axis } from '@tuneplan/rosters/axis';
import { formatTable } from '../../io/terminal.js';
import { figure } from './figure.js';

const MOST_LISTED = 100;
const PHASE_LABELS: Record<Progress['phase'], string> = {
  start: 'starting',
  bound: 'bounding',
  search: 'searching',
  proof: 'proving',
};

export function gapText({ objective, bound }: Pick<Solved, 'objective' | 'bound'>): string {
  return `${(objective > 0 ? (100 * (objective - bound)) / objective : 0).toFixed(2)}%`;
}

export function progressText(
  progress: Omit<Progress, 'result'> | undefined,
  seconds: number,
): string {
  const clock = `${seconds.toFixed(1)} s`;
  if (progress === undefined) return `${clock}  reading`;
  const { phase, objective, bound } = progress;
  return `${clock}  ${PHASE_LABELS[phase]}: best ${figure(objective)}, bound ${figure(bound)}, gap ${gapText(progress)}`;
}

export function resultText(result: SolveResult): string {
  const facts = [['status', result.status]];
  if (result.status !== 'infeasible') facts.push(['objective', figure(result.objective)]);
  if (result.status === 'feasible') {
    facts.push(['bound', `${figure(result.bound)} (gap ${gapText(result)})`]);
  }
  facts.push(
    ['family', result.family],
    ['complexity', result.complexity],
    ['reason', result.reason],
    ['variables', result.variables],
    ['method', result.method],
  );
  const amounts = ([id, amount]: [string, number]): string[] => [id, figure(amount)];
  const { limits = [], targets = [] } = result.conflict ?? {};
  const conflicting = [
    ...limits.map((id) => ['limit', id]),
    ...targets.map((id) => ['target', id]),
  ];
  const sections = [
    formatTable(facts),
    listing(
      ['target that cannot be met'],
      result.uncovered.map((id) => [id]),
    ),
    listing(['in conflict', ''], result.uncovered.length > 0 ? [] : conflicting, []),
    listing(['cover', 'amount'], Object.entries(result.selection).map(amounts)),
    listing(['target', 'unmet'], Object.entries(result.unmet ?? {}).map(amounts)),
    listing(['target', 'dual'], Object.entries(result.duals ?? {}).map(amounts)),
  ];
  return sections.filter((section) => section !== '').join('\n\n');
}

function listing(heading: string[], rows: string[][], numbers = [1]): string {
  if (rows.length === 0) return '';
  const table = formatTable([heading, ...rows.slice(0, MOST_LISTED)], numbers);
  const left = rows.length - MOST_LISTED;
  return left > 0 ? `${table}\nand ${left} more, which --json lists` : table;
}

/** In the instance's order. */
export function chosenCovers(
  { covers }: Instance,
  { selection }: SolveResult,
): (Cover & { amount: number })[] {
  return covers
    .filter(({ id }) => Object.hasOwn(selection, id))
    .map((cover) => ({ ...cover, amount: selection[cover.id] }));
}

/** A heading, and a row for each chosen cover. */
export function selectionRows(
  instance: Instance,
  result: SolveResult,
  axis: Axis,
): (string | number)[][] {
  const rows = chosenCovers(instance, result).map(({ id, intervals, amount, cost = 1 }) => [
    id,
    intervals.map((interval) => spanText(axis, interval)).join(', '),
    Number(figure(amount)),
    Number(figure(amount * cost)),
  ]);
  return [['cover', 'intervals', 'amount', 'cost'], ...rows];
}
