import { quote } from '@tuneplan/documents';
import {
  durationMs,
  formatDuration,
  type PresetName,
  type ReceiverType,
  type Scenario,
} from '@tuneplan/model';
import { formatSampleRate } from '@tuneplan/model/internal';
import { familyOf } from '../hardware.js';
import { leastSettleMs, usualSettleMs } from '../settle.js';
import { sampleRates } from '../tuner-settings.js';

/** For how long after a retune samples are dropped. */
export function safeSettleMs(
  { settle }: Pick<ReceiverType, 'settle'>,
  sampleRate: number,
  preset?: PresetName,
): number {
  if (settle === undefined) return usualSettleMs(sampleRate, familyOf(preset));
  return Math.max(leastSettleMs(sampleRate), durationMs(settle));
}

/**
 * Gives each receiver type the `settle` that a reception will apply, so that the plans allow for it:
 * a safe one where it has none, and never less than a block of samples and the time to lock.
 * The notes say where that was so, and warn of slots that are too short for a sample rate.
 *
 * @param presets By type id, since a resolved scenario no longer names them. A type without one is
 *   taken to be as slow as an RTL-SDR.
 * @throws TuneplanError if a type's sample rate cannot hold its shapes.
 */
export function allowForSettling(
  scenario: Scenario,
  presets?: ReadonlyMap<string, PresetName | undefined>,
): { scenario: Scenario; notes: string[] } {
  const { system } = scenario;
  const notes: string[] = [];
  const receiverTypes = system.receiverTypes.map((type) => {
    if (type.perNode.every((count) => count === 0)) return type;
    const [rate] = sampleRates(system, [{ node: 0, type: type.id }]).rates;
    const settle = formatDuration(safeSettleMs(type, rate, presets?.get(type.id)));
    const least = leastSettleMs(rate);
    const subject = `Receiver type ${quote(type.id)}`;
    const cost = `at ${formatSampleRate(rate)}, each retune spoils ${formatDuration(least)} of samples`;
    if (type.settle === undefined) {
      notes.push(`${subject} has no settle, so ${settle} is assumed.`);
    } else if (durationMs(type.settle) < least) {
      notes.push(`${subject} has a settle of ${type.settle}, but ${settle} is assumed: ${cost}.`);
    }
    if (system.slotMs <= durationMs(settle)) {
      notes.push(
        `Slots of ${formatDuration(system.slotMs)} are too short for receiver type ${quote(type.id)}: ${system.slotMs <= least ? cost : `it settles for ${settle}`}, so a stay of one slot hears nothing.`,
      );
    }
    return { ...type, settle };
  });
  return { scenario: { ...scenario, system: { ...system, receiverTypes } }, notes };
}
