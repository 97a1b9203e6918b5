import {
  formatFrequency,
  TuneplanError,
  type Receiver,
  type ReceiverType,
  type System,
} from '@tuneplan/model';
import { quote } from '@tuneplan/model/documents';
import { DEFAULT_USABLE } from './radio.js';

function widestSpan({ shapes }: ReceiverType): number {
  const spans = shapes.flatMap((shape) =>
    'width' in shape ? [shape.width[1]] : shape.bands.flat().map((offset) => 2 * Math.abs(offset)),
  );
  return Math.max(...spans);
}

/**
 * What to set each receiver to: its type's `sampleRate` or, where the scenario gives none, the rate
 * of which 90% holds its widest shape. The notes say where that was so.
 */
export function sampleRates(
  { receiverTypes }: System,
  receivers: readonly Receiver[],
): { rates: number[]; notes: string[] } {
  const notes = new Set<string>();
  const rates = receivers.map((receiver) => {
    const type = receiverTypes.find(({ id }) => id === receiver.type);
    if (type === undefined) {
      throw new TuneplanError(
        'unknown-id',
        `the scenario has no receiver type ${quote(receiver.type)}`,
      );
    }
    const span = widestSpan(type);
    const rate =
      type.sampleRate ?? Math.max(1, Math.ceil(span / DEFAULT_USABLE / 1000 - 1e-9)) * 1000;
    if (rate < span) {
      throw new TuneplanError(
        'cannot-express',
        `receiver type ${quote(type.id)} has a shape that needs a sample rate of ${formatFrequency(span)}, and its sampleRate is ${formatFrequency(rate)}`,
      );
    }
    if (type.sampleRate === undefined) {
      notes.add(
        `Receiver type ${quote(type.id)} has no sampleRate, so ${formatFrequency(rate)} was taken from its shapes.`,
      );
    }
    return rate;
  });
  return { rates, notes: [...notes] };
}
