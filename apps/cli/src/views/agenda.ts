import { counted } from '@tuneplan/documents';
import { formatDuration, formatFrequency, type Scenario } from '@tuneplan/model';
import { dateMs } from '@tuneplan/model/internal';
import type { AppointmentAgenda, AppointmentStatus } from '@tuneplan/planner';
import { formatTable, printable } from '../io/terminal.js';

/** In UTC if the run has a start, and otherwise as the time since slot 0. */
function formatMoment({ start }: Scenario, ms: number): string {
  if (start === undefined) return formatDuration(Math.max(0, ms));
  return new Date(dateMs(start) + ms)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}

export function describeMissed(
  scenario: Scenario,
  { id, fromMs, reason }: AppointmentStatus,
): string {
  const zone = scenario.start === undefined ? '' : ' UTC';
  return printable(`missed: ${id} at ${formatMoment(scenario, fromMs)}${zone}: ${reason}`);
}

/** How many appointments are kept, and what one more receiver would gain. */
export function summarizeAgenda(
  { system }: Scenario,
  { appointments, withOneMore }: AppointmentAgenda,
): string {
  const missed = appointments.filter(({ kept }) => !kept).length;
  const lines = [
    `Of ${counted(appointments.length, 'appointment')}, ${appointments.length - missed} will be kept.`,
  ];
  for (const { type, kept, worth } of missed > 0 ? withOneMore : []) {
    const more = `One more ${printable(type)}${system.nodes > 1 ? ' on each node' : ''}`;
    lines.push(
      worth > 0
        ? `${more} would gain a worth of ${worth}, and keep ${kept} more.`
        : `${more} would gain nothing.`,
    );
  }
  return lines.join('\n');
}

export function formatAgenda(scenario: Scenario, agenda: AppointmentAgenda): string {
  const from = scenario.start === undefined ? 'from' : 'from, UTC';
  const when = ({ fromMs, toMs }: { fromMs: number; toMs: number }): string[] => [
    formatMoment(scenario, fromMs),
    formatDuration(toMs - fromMs),
  ];
  const appointments = agenda.appointments.map((each) => [
    ...when(each),
    each.id,
    String(each.priority),
    each.kept
      ? `kept on ${each.receiver} at ${formatFrequency(each.center ?? 0)}`
      : `missed: ${each.reason}`,
  ]);
  const suspensions = agenda.suspensions.map((each) => [
    ...when(each),
    each.id,
    each.by.join(', '),
  ]);
  return [
    appointments.length > 0 &&
      formatTable([[from, 'for', 'track', 'worth', 'outcome'], ...appointments], [1, 3]),
    suspensions.length > 0 &&
      formatTable([[from, 'for', 'deadline suspended', 'by'], ...suspensions], [1]),
    summarizeAgenda(scenario, agenda),
  ]
    .filter(Boolean)
    .join('\n\n');
}
