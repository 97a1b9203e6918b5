import { counted } from '@tuneplan/documents';
import { formatDuration, formatFrequency } from '@tuneplan/model';
import { formatSampleRate } from '@tuneplan/model/internal';
import type { ReceptionEvent, ServerEvent } from '@tuneplan/sdr/rtl-tcp';
import { printable } from '../../io/terminal.js';
import { describeDecoderEvent, type DecoderEvent } from './exec/events.js';
import { describeSignalEvent, isSignalEvent, type SignalEvent } from './signal-events.js';

export type DriveEvent =
  | (ServerEvent & { readonly receiver: number; readonly server: string })
  | Exclude<ReceptionEvent, ServerEvent>
  | DecoderEvent
  | SignalEvent
  | { readonly event: 'page'; readonly url: string }
  | { readonly event: 'stopped' };

function describeServerEvent(entry: ServerEvent): string {
  switch (entry.event) {
    case 'connected':
      return `connected at ${formatSampleRate(entry.sampleRate)}${entry.radio ? ` to ${entry.radio}` : ''}`;
    case 'measuring':
      return 'sends late or unevenly; measuring its rate and delay';
    case 'tuned':
      return `tuned to ${formatFrequency(entry.center)}`;
    case 'gap':
      return `has lost samples: ${entry.reason}`;
    case 'lost':
      return `lost: ${entry.reason}; reconnecting`;
    case 'behind':
      return `is ${formatDuration(entry.lagMs)} behind, and loses as much of each stay`;
    case 'caught-up':
      return 'has caught up';
  }
}

export function describeEvent(entry: DriveEvent): string {
  if ('server' in entry)
    return `receiver ${entry.receiver} (${entry.server}) ${describeServerEvent(entry)}`;
  if (isSignalEvent(entry)) return describeSignalEvent(entry);
  switch (entry.event) {
    case 'page':
      return `the live page is at ${entry.url}`;
    case 'stopped':
      return 'stopped';
    case 'late':
      return `late: skipped ${counted(entry.skipped, 'slot')}`;
    case 'overloaded':
      return `overloaded: dropped ${formatDuration(entry.droppedMs)} of samples`;
    case 'slipped':
      return `the plan slipped by ${counted(entry.slots, 'slot')}, waiting for true samples`;
    default:
      return describeDecoderEvent(entry);
  }
}

/** Does not wait for the reader: the slot clock comes first. */
export function logEvent(slot: number, entry: DriveEvent, json: boolean): void {
  const time = new Date().toISOString();
  const line = json
    ? JSON.stringify({ version: 1, time, slot, ...entry })
    : `${time}  slot ${slot}  ${describeEvent(entry)}`;
  process.stdout.write(`${printable(line)}\n`);
}
