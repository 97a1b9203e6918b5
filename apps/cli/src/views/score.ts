import { formatBand, type CheckResult, type GoalScore, type Unservable } from '@tuneplan/model';
import type { Bound, PlanStatistics } from '@tuneplan/planner';
import { formatTable, printable } from '../io/terminal.js';

const MOST_ROWS = 25;

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** A row for a track, or for all the sub-surveys of a survey, which its worst one stands for. */
function requestRow(goals: readonly GoalScore[], slots: number): { cells: string[]; lack: number } {
  const [{ id, kind, rate, due, emitters }] = goals;
  const hits = goals.reduce((least, goal) => Math.min(least, goal.hits), Infinity);
  const gap = goals.reduce((most, goal) => Math.max(most, goal.longestGap), 0);
  const band =
    kind === 'track'
      ? formatBand(emitters[0].band) +
        (emitters.length > 1 ? ` and ${emitters.length - 1} more` : '')
      : formatBand([emitters[0].band[0], goals[goals.length - 1].emitters[0].band[1]]);
  const verdict = hits >= due ? '' : hits === 0 ? 'starved' : 'short';
  return {
    cells: [id, kind, band, rate.toFixed(3), (hits / slots).toFixed(3), String(gap), verdict],
    lack: rate > 0 ? (due - hits) / (rate * slots) : -Infinity,
  };
}

function formatRequests({ goals, slots }: CheckResult, all: boolean): string {
  const byRequest = new Map<string, GoalScore[]>();
  for (const goal of goals) {
    if (!byRequest.get(goal.id)?.push(goal)) byRequest.set(goal.id, [goal]);
  }
  if (byRequest.size === 0) return 'No track or survey to serve.';
  const rows = [...byRequest.values()].map((parts) => requestRow(parts, slots));
  const cut = !all && rows.length > MOST_ROWS;
  const shown = cut ? rows.sort((a, b) => b.lack - a.lack).slice(0, MOST_ROWS) : rows;
  const heading = ['request', 'kind', 'band', 'goal', 'realized', 'longest wait', ''];
  return [
    'Looks per slot. A survey shows its worst part.',
    formatTable([heading, ...shown.map(({ cells }) => cells)], [3, 4, 5]),
    ...(cut
      ? [`These are the ${MOST_ROWS} worst served of ${rows.length}; --all lists every one.`]
      : []),
  ].join('\n');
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
  { slots, shortfall, starved, wait }: CheckResult,
  bound?: Bound,
): string {
  const score = `Over ${slots} slots: shortfall ${shortfall.toFixed(4)}, starved ${starved}, wait ${wait.toFixed(2)}.`;
  if (bound === undefined) return score;
  const gap = (shortfall - bound.shortfall).toFixed(4);
  return `${score}\nNo run can score below ${bound.shortfall.toFixed(4)}, so the gap is ${gap}.`;
}

/** Goal against realized, how busy each receiver type is, what is unservable, and the score. */
export function formatSummary(
  result: CheckResult,
  { all = false, bound, load }: { all?: boolean; bound?: Bound; load?: PlanStatistics['load'] },
): string {
  return [
    formatRequests(result, all),
    formatBusy(result, load),
    result.unservable.map(describeUnservable).join('\n'),
    formatScore(result, bound),
  ]
    .filter((section) => section !== '')
    .join('\n\n');
}
