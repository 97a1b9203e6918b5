import { quote } from '@tuneplan/documents';
import {
  formatFrequency,
  listGoals,
  TuneplanError,
  type ReceiverType,
  type Scenario,
} from '@tuneplan/model';
import { HIGHEST_VALUE } from '../rtl-tcp/protocol.js';

const SHORTEST_SLOT_MS = 1;

/** The middle of each thing that the plans may ask a type to receive. */
export function frequenciesFor(scenario: Scenario, { range, holes }: ReceiverType): number[] {
  return listGoals(scenario)
    .goals.flatMap(({ emitters }) => emitters.map(({ band }) => band))
    .filter(
      ([low, high]) =>
        range[0] <= low &&
        high <= range[1] &&
        holes.every((hole) => high <= hole[0] || hole[1] <= low),
    )
    .map(([low, high]) => Math.round((low + high) / 2));
}

/**
 * Refuses now what could otherwise end a run half-way.
 * @param overRtlTcp The receivers that are driven by that protocol.
 */
export function checkDrivable(
  scenario: Scenario,
  overRtlTcp: readonly { readonly type: ReceiverType; readonly sampleRate: number }[],
): void {
  if (scenario.system.slotMs < SHORTEST_SLOT_MS) {
    throw new TuneplanError(
      'cannot-express',
      `system.slotMs: the slot clock needs at least ${SHORTEST_SLOT_MS} ms`,
    );
  }
  const reach = Math.max(0, ...overRtlTcp.map(({ sampleRate }) => sampleRate)) / 2;
  const wanted = [
    ...listGoals(scenario).goals.map(({ id, emitters }) => ({
      id,
      bands: emitters.map(({ band }) => band),
    })),
    ...scenario.users,
  ];
  const beyond = wanted.find(({ bands }) => bands.some(([low]) => low + reach > HIGHEST_VALUE));
  const reachable = overRtlTcp.some(({ type }) => type.range[1] > HIGHEST_VALUE);
  if ((beyond && reachable) || 2 * reach > HIGHEST_VALUE) {
    const subject = beyond ? `request ${quote(beyond.id)}` : 'the sample rate';
    throw new TuneplanError(
      'cannot-express',
      `${subject} is too high: rtl_tcp's frequencies end at ${formatFrequency(HIGHEST_VALUE)}`,
    );
  }
}
