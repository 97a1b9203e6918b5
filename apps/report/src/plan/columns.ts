// What the table of requests says of each one.
import { dueHits } from '@tuneplan/model';
import { max, min } from 'd3';
import { element, type Child } from '../dom.js';
import { duration, figure, percent } from '../format.js';
import type { PlanReport, PlanRun } from './report.js';
import { formatBands, KIND_NAMES, type Entry } from './requests.js';

export interface Column {
  readonly name: string;
  /** The strategy that it belongs to, when there are several. */
  readonly strategy?: string;
  readonly style: 'name' | 'text' | 'number';
  /** What it sorts by. Entries without a value go last. */
  value(entry: Entry): number | string | undefined;
  show(entry: Entry): Child;
}

const MOST_REASONS = 5;

function formatRate(rate: number): string {
  return rate > 0 && rate < 0.0001 ? rate.toPrecision(1) : rate.toFixed(4);
}

function numberColumn(
  name: string,
  value: (entry: Entry) => number | undefined,
  show: (value: number) => Child,
): Column {
  return {
    name,
    style: 'number',
    value,
    show: (entry) => {
      const number = value(entry);
      return number === undefined ? '–' : show(number);
    },
  };
}

/** A survey is judged by its worst sub-survey. */
function runColumns(
  { slots, scenario }: PlanReport,
  { hits, honoured, longestGaps }: PlanRun,
): Column[] {
  const leastHits = ({ goals, reasons, user }: Entry): number | undefined =>
    user !== undefined
      ? honoured[user]
      : (min(goals, (goal) => hits[goal]) ?? (reasons.length > 0 ? 0 : undefined));
  const per = (entry: Entry, whole: number): number | undefined => {
    const count = leastHits(entry);
    return count === undefined || whole === 0 ? undefined : count / whole;
  };
  return [
    numberColumn('Realized', (entry) => per(entry, slots), formatRate),
    numberColumn(
      'Served',
      (entry) => per(entry, dueHits(entry.rate ?? 0, slots)),
      (share) =>
        share < 1
          ? element('span', { class: 'warning' }, `▼ ${percent(Math.min(share, 0.999))}`)
          : percent(share),
    ),
    numberColumn(
      'Longest wait',
      ({ goals }) => max(goals, (goal) => longestGaps[goal]),
      (gap) =>
        element(
          'span',
          {},
          figure(gap),
          element('small', {}, ` (${duration(gap * scenario.system.slotMs)})`),
        ),
    ),
  ];
}

export function noteOn({ scenario, slots }: PlanReport, { reasons, goals, user }: Entry): string {
  if (user !== undefined) {
    const {
      nodes,
      slots: [first, last],
    } = scenario.users[user];
    const outside =
      first >= slots ? ', after this run' : last >= slots ? ', partly after this run' : '';
    return `Slots ${first}–${last} on node${nodes.length > 1 ? 's' : ''} ${nodes.join(', ')}${outside}`;
  }
  if (reasons.length === 0) return '';
  const more =
    reasons.length > MOST_REASONS ? `; and ${reasons.length - MOST_REASONS} more pieces` : '';
  return `${goals.length > 0 ? 'Partly unservable' : 'Unservable'}: ${reasons.slice(0, MOST_REASONS).join('; ')}${more}`;
}

/** The columns after the one that holds the id. */
export function listColumns(report: PlanReport): Column[] {
  const { runs } = report;
  return [
    {
      name: 'Kind',
      style: 'text',
      value: ({ kind }) => kind,
      show: ({ kind }) => KIND_NAMES[kind],
    },
    {
      name: 'Band',
      style: 'text',
      value: ({ bands }) => bands[0][0],
      show: ({ bands }) => formatBands(bands, 1),
    },
    numberColumn('Goal', ({ rate }) => rate, formatRate),
    ...runs.flatMap((run) =>
      runColumns(report, run).map((column) => ({
        ...column,
        strategy: runs.length > 1 ? run.strategy : undefined,
      })),
    ),
  ];
}
