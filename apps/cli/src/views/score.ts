import { counted } from '@tuneplan/documents';
import {
  durationMs,
  formatBand,
  type Band,
  type CheckResult,
  type GoalScore,
  type Scenario,
  type Unservable,
} from '@tuneplan/model';
import { periodOf, usesTime } from '@tuneplan/model/internal';
import type { Bound, GivenUp, PlanStatistics } from '@tuneplan/planner';
import { formatTable, printable } from '../io/terminal.js';
import { describeGivenUp, describeLate, formatSeconds, hasDeadlines } from './deadlines.js';

export interface SummaryOptions {
  readonly scenario: Scenario;
  readonly all?: boolean;
  readonly bound?: Bound;
  readonly load?: PlanStatistics['load'];
  readonly givenUp?: readonly GivenUp[];
  /** The result is that of one lap of a loop. */
  readonly loop?: boolean;
}

/** A track, or all the sub-surveys of a survey, which its worst one stands for. */
interface RequestRow {
  readonly id: string;
  readonly cells: readonly string[];
  /** In slots. */
  readonly wait: number;
  readonly period?: number;
  readonly verdict: string;
  readonly late: boolean;
  readonly lack: number;
}

const MOST_ROWS = 25;

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function hull(a: Band, b: Band): Band {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

/** The goals are asked too, since requests may have come that the scenario does not hold. */
function timeUsedBy(
  { goals }: CheckResult,
  scenario: Scenario,
): { timed: boolean; withDeadlines: boolean } {
  const withDeadlines = hasDeadlines(scenario) || goals.some(({ late }) => late !== undefined);
  const timed = withDeadlines || usesTime(scenario) || goals.some(({ dwellMs }) => dwellMs);
  return { timed, withDeadlines };
}

function requestRow(goals: readonly GoalScore[], slots: number, loop?: boolean): RequestRow {
  const realizedBy = ({ hits, lifetime = slots }: GoalScore): number => hits / lifetime;
  const lackOf = ({ due, hits, rate, lifetime = slots }: GoalScore): number =>
    rate > 0 ? (due - hits) / (rate * lifetime) : -Infinity;
  // Sub-surveys differ in what they are due when the survey or the noise changed during the run.
  const worst = goals.reduce((a, b) =>
    (lackOf(b) - lackOf(a) || realizedBy(a) - realizedBy(b)) > 0 ? b : a,
  );
  const { id, kind, rate, period, due, hits, emitters } = worst;
  const gap = goals.reduce((most, goal) => Math.max(most, goal.deadlineGap ?? goal.longestGap), 0);
  const late = goals.some((goal) => goal.late);
  // A deadline allows for the lead before the first hit, and the rate that it implies does not.
  const served = hits >= due || (period !== undefined && rate <= 1 / period);
  const band =
    kind === 'track'
      ? formatBand(emitters[0].band) +
        (emitters.length > 1 ? ` and ${emitters.length - 1} more` : '')
      : formatBand(goals.map(({ emitters }) => emitters[0].band).reduce(hull));
  return {
    id,
    cells: [id, kind, band, rate.toFixed(3), realizedBy(worst).toFixed(3)],
    period,
    wait: loop && hits === 0 ? Infinity : gap,
    verdict: late ? 'late' : served ? '' : hits === 0 ? 'starved' : 'short',
    late,
    lack: lackOf(worst),
  };
}

/** A scenario that speaks of time has its waits in seconds, and beside any deadlines. */
function requestTable(
  rows: readonly RequestRow[],
  result: CheckResult,
  scenario: Scenario,
): string {
  const { system, tracks, surveys } = scenario;
  const { timed, withDeadlines } = timeUsedBy(result, scenario);
  const deadlines = new Map([...tracks, ...surveys].map(({ id, every }) => [id, every]));
  const lines = rows.map(({ id, cells, wait, period, verdict }) => {
    const every = deadlines.get(id);
    const isAsWritten = every !== undefined && periodOf(every, system.slotMs) === period;
    const deadlineMs = isAsWritten ? durationMs(every) : period && period * system.slotMs;
    return [
      ...cells,
      wait === Infinity ? 'for ever' : timed ? formatSeconds(wait * system.slotMs) : String(wait),
      ...(withDeadlines ? [deadlineMs === undefined ? '' : formatSeconds(deadlineMs)] : []),
      verdict,
    ];
  });
  const heading = ['request', 'kind', 'band', 'goal', 'realized', 'longest wait'];
  if (!withDeadlines) return formatTable([heading, ...lines], [3, 4, 5]);
  return formatTable([[...heading, 'deadline'], ...lines], [3, 4, 5, 6]);
}

function formatRequests(result: CheckResult, { scenario, all, loop }: SummaryOptions): string {
  const { goals, slots } = result;
  const byRequest = new Map<string, GoalScore[]>();
  for (const goal of goals) {
    if (!byRequest.get(goal.id)?.push(goal)) byRequest.set(goal.id, [goal]);
  }
  if (byRequest.size === 0) return 'No track or survey to serve.';
  const rows = [...byRequest.values()].map((parts) => requestRow(parts, slots, loop));
  const cut = !all && rows.length > MOST_ROWS;
  if (cut) rows.sort((a, b) => Number(b.late) - Number(a.late) || b.lack - a.lack);
  return [
    'Looks per slot. A survey shows its worst part.',
    requestTable(cut ? rows.slice(0, MOST_ROWS) : rows, result, scenario),
    ...(cut
      ? [`These are the ${MOST_ROWS} worst served of ${rows.length}; --all lists every one.`]
      : []),
  ].join('\n');
}

function formatGivenUp({ givenUp = [], all }: SummaryOptions): string {
  const lines = givenUp.slice(0, all ? Infinity : MOST_ROWS).map(describeGivenUp);
  const more = givenUp.length - lines.length;
  if (more > 0) lines.push(`${more} more given up; --all lists every one.`);
  return lines.join('\n');
}

function formatBusy({ busy }: CheckResult, load?: PlanStatistics['load']): string {
  const rows = busy.map(({ type, share }, at) => [
    type,
    percent(share),
    load ? percent(load[at].share) : '',
  ]);
  return formatTable([['receiver type', 'busy', load ? 'needed' : ''], ...rows], [1, 2]);
}

export function describeUnservable({ id, reason }: Unservable): string {
  return printable(`unservable: ${id}: ${reason}`);
}

export function formatScore(
  result: CheckResult,
  { scenario, bound, loop }: SummaryOptions,
): string {
  const { slots, shortfall, starved, wait, retunes } = result;
  const span = loop ? `each lap of ${counted(slots, 'slot')}` : `${slots} slots`;
  const lines = [
    `Over ${span}: shortfall ${shortfall.toFixed(4)}, starved ${starved}, wait ${wait.toFixed(2)}.`,
  ];
  if (bound) {
    const gap = (shortfall - bound.shortfall).toFixed(4);
    lines.push(`No run can score below ${bound.shortfall.toFixed(4)}, so the gap is ${gap}.`);
  }
  const { timed, withDeadlines } = timeUsedBy(result, scenario);
  if (loop || timed) {
    const time = formatSeconds(slots * scenario.system.slotMs);
    const late = withDeadlines ? ` ${describeLate(result)}` : '';
    lines.push(`${counted(retunes, 'retune')} in ${time}.${late}`);
  }
  if (result.appointments && !loop) {
    const { kept, missed } = result.appointments;
    lines.push(`Of the appointments that lie wholly in the run: ${kept} kept, ${missed} missed.`);
  }
  return lines.join('\n');
}

/** Goal against realized, how busy each receiver type is, what is left out, and the score. */
export function formatSummary(result: CheckResult, options: SummaryOptions): string {
  return [
    formatRequests(result, options),
    formatBusy(result, options.load),
    result.unservable.map(describeUnservable).join('\n'),
    formatGivenUp(options),
    formatScore(result, options),
  ]
    .filter((section) => section !== '')
    .join('\n\n');
}
