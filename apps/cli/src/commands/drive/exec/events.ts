import { counted } from '@tuneplan/documents';
import { formatDuration, formatFrequency } from '@tuneplan/model';
import { formatSampleRate } from '@tuneplan/model/internal';
import type { DecoderEvent as CommandEvent, TrackServerEvent } from '@tuneplan/sdr/decoders';

/** Of a command that `drive` runs, or of a client that it serves. */
export type DecoderEvent =
  | CommandEvent
  | ((TrackServerEvent | { readonly event: 'serving'; readonly port: number }) & {
      readonly id: string;
    });

export function describeDecoderEvent(entry: DecoderEvent): string {
  switch (entry.event) {
    case 'serving':
      return `${entry.id} is served as rtl_tcp at 127.0.0.1:${entry.port}`;
    case 'asked':
    case 'unheld': {
      const asked = `a client of ${entry.id} asks for ${formatFrequency(entry.center)} at ${formatSampleRate(entry.sampleRate)}`;
      return entry.event === 'asked' ? asked : `${asked}, but ${entry.reason}`;
    }
    case 'left':
      return `a client of ${entry.id} has left`;
    case 'output':
      return `${entry.id}: ${entry.line}`;
    case 'started':
      return `decoder of ${entry.id} started as process ${entry.pid}`;
    case 'overflow':
      return `decoder of ${entry.id} does not keep up: lost ${counted(entry.samples, 'sample')}`;
    case 'exited':
      return `decoder of ${entry.id} ended: ${entry.reason}; restarting in ${formatDuration(entry.restartMs)}`;
  }
}
