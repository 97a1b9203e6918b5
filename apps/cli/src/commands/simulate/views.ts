import type {
  Estimate,
  MetricDescription,
  SimulationComparison,
  StrategyOutcome,
} from '@tuneplan/simulator';
import type { CsvRow } from '../../io/csv.js';
import { formatTable, printable } from '../../io/terminal.js';

const GROUP_METRICS = ['detectedShare', 'detectionSeconds', 'trackingErrorMetres'] as const;
const MOST_GROUPS_SHOWN = 20;
const DECIMALS = { share: 1, s: 3, m: 1, count: 1, ms: 2 };

function heading({ label, unit }: MetricDescription): string {
  return unit === 'count' ? label : `${label}, ${unit === 'share' ? '%' : unit}`;
}

function cell(estimate: Estimate | null, { unit }: MetricDescription): string {
  if (estimate === null) return '-';
  const { mean, low, high } = estimate;
  const shown = (value: number): string =>
    (unit === 'share' ? 100 * value : value).toFixed(DECIMALS[unit]).replace(/^-(?=[0.]+$)/, '');
  // An interval is cut short on a side where it would pass what is possible.
  return low === null || high === null
    ? shown(mean)
    : `${shown(mean)} ± ${shown(Math.max(mean - low, high - mean))}`;
}

function verdict(difference: Estimate | null, { better }: MetricDescription): string {
  if (!difference || difference.low === null || difference.high === null) return '';
  if (difference.low <= 0 && difference.high >= 0) return ' (unclear)';
  return difference.mean > 0 === (better === 'higher') ? ' (better)' : ' (worse)';
}

function section(title: string, columns: readonly StrategyOutcome[], rows: string[][]): string {
  const headings = [title, ...columns.map(({ strategy }) => strategy)];
  return formatTable(
    [headings, ...rows],
    columns.map((_, at) => at + 1),
  );
}

function differences({ metrics, strategies }: SimulationComparison): string[] {
  const [first, ...others] = strategies;
  const rows = metrics.map((metric) => [
    heading(metric),
    ...others.map(({ difference }) => {
      const estimate = difference?.[metric.name] ?? null;
      return cell(estimate, metric) + verdict(estimate, metric);
    }),
  ]);
  return others.length > 0 ? [section(`Minus ${first.strategy}, seed by seed`, others, rows)] : [];
}

function byGroup({ metrics, strategies }: SimulationComparison): string[] {
  const { groups } = strategies[0];
  if (groups.length === 1) return [];
  if (groups.length > MOST_GROUPS_SHOWN)
    return [`Add --csv or --json to see each of the ${groups.length} groups.`];
  return metrics.flatMap((metric) => {
    const name = GROUP_METRICS.find((each) => each === metric.name);
    if (name === undefined) return [];
    const rows = groups.map(({ id }, at) => [
      `  ${id}`,
      ...strategies.map((outcome) => cell(outcome.groups[at][name], metric)),
    ]);
    return section(heading(metric), strategies, rows);
  });
}

export function comparisonTable(comparison: SimulationComparison): string {
  const { world, seconds, seeds, emitters, metrics, strategies } = comparison;
  const runs =
    seeds.length > 1
      ? `Means over seeds ${seeds[0]} to ${seeds.at(-1)}, ± their 95% confidence intervals.`
      : `Seed ${seeds[0]} alone, so there are no confidence intervals.`;
  const overall = metrics.map((metric) => [
    heading(metric),
    ...strategies.map((outcome) => cell(outcome.metrics[metric.name], metric)),
  ]);
  return [
    `${printable(world)}: ${seconds} s and ${Math.round(emitters)} emitters a run.\n${runs}`,
    section('', strategies, overall),
    ...differences(comparison),
    ...byGroup(comparison),
  ].join('\n\n');
}

/** A row with no group is about all the emitters. */
export function comparisonCsv({ metrics, strategies }: SimulationComparison): CsvRow[] {
  const ends = (estimate: Estimate | null): CsvRow =>
    estimate ? [estimate.mean, estimate.low, estimate.high] : [null, null, null];
  const rows = strategies.flatMap(({ strategy, metrics: overall, groups }) => [
    ...metrics.map(({ name }) => [strategy, null, name, ...ends(overall[name])]),
    ...groups.flatMap((group) =>
      GROUP_METRICS.map((name) => [strategy, group.id, name, ...ends(group[name])]),
    ),
  ]);
  return [['strategy', 'group', 'metric', 'mean', 'low', 'high'], ...rows];
}
