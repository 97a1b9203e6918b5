// The page of `solve -o FILE.html`: the chosen covers against demand, and the same in tables.
import { counted } from '@tuneplan/documents';
import type { Interval } from '@tuneplan/intervals';
import { containmentMatrix, type Instance, type SolveResult } from '@tuneplan/micntp';
import { DAY_MINUTES, dayName, spanText, type Axis } from '@tuneplan/rosters/axis';
import { figure } from '../figure.js';
import { chosenCovers, gapText, selectionRows } from '../views.js';
import { chart, roundStep, type Need, type Scene } from './chart.js';
import { escaped, htmlFile, tableSection } from './markup.js';

/** Past these, a page would be too heavy to open or too long to read. */
const MOST = { targets: 10_000, pieces: 20_000, charts: 35, types: 8 };
const TARGETS_A_CHART = 120;

const KEY = Object.entries({
  demand: 'demand',
  met: 'met',
  spare: 'more than needed',
  short: 'unmet',
  cover: 'chosen cover',
})
  .map(([kind, words]) => `<span><i class="${kind}"></i>${words}</span>`)
  .join(' ');

export function rosterPage(
  title: string,
  instance: Instance,
  result: SolveResult,
  axis: Axis,
): string {
  const { scene, isWhole } = sceneOf(instance, result, axis);
  const ranges = rangesOf(scene, instance.period);
  const charts = ranges.map((range, at) => {
    const isOneDay = axis.kind !== 'number' && range[1] - range[0] <= DAY_MINUTES;
    const day = dayName(axis, Math.floor(range[0] / DAY_MINUTES), true);
    const heading = day === '' ? '' : `<h2>${isOneDay ? '' : 'From '}${day}</h2>`;
    return heading + chart(scene, range, at === ranges.length - 1);
  });
  const chosen = chosenCovers(instance, result);
  const total = (ids?: readonly string[], by = 'amount'): string => {
    const counts = ids && new Set(ids);
    const terms = chosen.filter(({ id }) => counts?.has(id) ?? true);
    return figure(
      terms.reduce((sum, { amount, cost = 1 }) => sum + amount * (by === 'cost' ? cost : 1), 0),
    );
  };
  const unmet = Object.entries(result.unmet ?? {});
  const facts = [['status', result.status]];
  if (result.status !== 'infeasible') {
    facts.push([
      instance.minimize === 'penalty' ? 'penalties' : 'objective',
      figure(result.objective),
    ]);
    if (result.status === 'feasible')
      facts.push(['bound', `${figure(result.bound)} (gap ${gapText(result)})`]);
    if (result.unmet !== undefined) facts.push(['cost of covers', total(undefined, 'cost')]);
    facts.push(
      ['total amount', total()],
      ['targets left short', `${unmet.length} of ${instance.targets.length}`],
    );
  }
  const { targets = [], limits = [] } = result.conflict ?? {};
  return htmlFile(
    title,
    [
      `<dl>${facts.map(([name, value]) => `<div><dt>${name}</dt><dd>${escaped(value)}</dd></div>`).join('')}</dl>`,
      tableSection(
        limits.length > 0 ? 'These cannot hold together' : 'Targets that cannot be met',
        [
          ['what', 'id'],
          ...limits.map((id) => ['limit', id]),
          ...targets.map((id) => ['target', id]),
        ],
        2,
      ),
      `<p class="key">${KEY}</p>`,
      isWhole
        ? ''
        : `<p>The instance is too large to draw whole. These are its first ${counted(scene.needs.length, 'target')} and ${counted(scene.shifts.length, 'chosen cover')}.</p>`,
      instance.separable
        ? '<p>A target of several intervals is drawn at each of them, though a cover need hold only one.</p>'
        : '',
      ...charts,
      tableSection(
        'Unmet demand',
        [['target', 'unmet'], ...unmet.map(([id, lack]) => [id, figure(lack)])],
        1,
      ),
      tableSection(
        'Limits',
        [
          ['limit', 'by', 'used', 'max'],
          ...(result.status === 'infeasible' ? [] : (instance.limits ?? [])).map(
            ({ id, by = 'amount', covers, max }) => [id, by, total(covers, by), figure(max)],
          ),
        ],
        2,
      ),
      tableSection('Chosen covers', selectionRows(instance, result, axis), 2),
    ].join('\n'),
  );
}

/** On a circle, an interval that passes 0 is drawn in two pieces. */
function piecesOf(intervals: readonly Interval[], period: number | undefined): Interval[] {
  if (period === undefined) return [...intervals];
  return intervals.flatMap(([low, high]): Interval[] => {
    if (high - low >= period) return [[0, period]];
    const [from, to] = [low, high].map((end) => end - period * Math.floor(end / period));
    if (from <= to) return [[from, to]];
    return to === 0
      ? [[from, period]]
      : [
          [from, period],
          [0, to],
        ];
  });
}

function sceneOf(
  instance: Instance,
  result: SolveResult,
  axis: Axis,
): { scene: Scene; isWhole: boolean } {
  const { period } = instance;
  const chosen = chosenCovers(instance, result);
  const targets = instance.targets
    .toSorted((a, b) => a.intervals[0][0] - b.intervals[0][0])
    .slice(0, MOST.targets);
  const covers = chosen.map(({ id, intervals, type }) => ({ id, intervals, type }));
  const { starts, rows } = containmentMatrix({ ...instance, covers, targets, limits: [] });
  const supplies = new Float64Array(targets.length);
  chosen.forEach(({ amount }, cover) => {
    for (const target of rows.subarray(starts[cover], starts[cover + 1]))
      supplies[target] += amount;
  });
  const atFault = new Set(result.conflict?.targets);
  const needs = targets.map(({ id, type, intervals, demand = 1 }, at): Need => ({
    label: id,
    type,
    pieces: piecesOf(intervals, period),
    demand,
    supply: result.status === 'infeasible' ? undefined : supplies[at],
    isAtFault: atFault.has(id),
  }));
  let pieces = 0;
  const shifts = chosen
    .filter(
      (_, cover) => targets.length === instance.targets.length || starts[cover + 1] > starts[cover],
    )
    .filter(({ intervals }) => (pieces += intervals.length) <= MOST.pieces)
    .map(({ id, amount, intervals }) => ({
      label: `${figure(amount)} × ${id}`,
      tooltip: `${figure(amount)} × ${id}: ${intervals
        .slice(0, 4)
        .map((span) => spanText(axis, span))
        .join(', ')}${intervals.length > 4 ? ', …' : ''}`,
      pieces: piecesOf(intervals, period),
    }));
  const types = [...new Set(targets.map(({ type }) => type))];
  return {
    scene: {
      axis,
      needs,
      shifts,
      types: types.length > MOST.types ? [undefined] : types,
      peak: needs.reduce((most, { demand, supply = 0 }) => Math.max(most, demand, supply), 0),
    },
    isWhole: needs.length === instance.targets.length && shifts.length === chosen.length,
  };
}

/** The stretches that get a chart each: days if there are any, and else round lengths. */
function rangesOf({ axis, needs, shifts }: Scene, period: number | undefined): Interval[] {
  if (needs.length === 0) return [];
  const ends = (items: readonly { pieces: Interval[] }[]): Interval =>
    items
      .flatMap(({ pieces }) => pieces)
      .reduce(([a, b], [low, high]) => [Math.min(a, low), Math.max(b, high)]);
  const hasDays = axis.kind === 'week' || axis.kind === 'date';
  const isShort = !hasDays && needs.length <= 2 * TARGETS_A_CHART;
  const [low, high] = isShort ? ends([...needs, ...shifts]) : ends(needs);
  if (low === high)
    return [[low - Math.max(1, Math.abs(low) / 8), high + Math.max(1, Math.abs(low) / 8)]];
  if (isShort || axis.kind === 'clock') return [period === undefined ? [low, high] : [0, period]];
  const count = Math.min(MOST.charts, Math.ceil(needs.length / TARGETS_A_CHART));
  const days = Math.ceil(high / DAY_MINUTES) - Math.floor(low / DAY_MINUTES);
  // Days with a target or two each are drawn by the week.
  const daysEach =
    days <= MOST.charts && needs.length > 2 * days ? 1 : 7 * Math.ceil(days / 7 / MOST.charts);
  const length = hasDays ? DAY_MINUTES * daysEach : roundStep(high / count - low / count);
  const unit = hasDays ? DAY_MINUTES : length;
  const first = unit * Math.floor(low / unit);
  return Array.from({ length: Math.ceil((high - first) / length) }, (_, at) => [
    first + at * length,
    first + (at + 1) * length,
  ]);
}
