import { quote } from '@tuneplan/documents';
import { formatFrequency, listGoals, TuneplanError, type Scenario } from '@tuneplan/model';
import { HIGHEST_VALUE } from '../rtl-tcp/protocol.js';

const SHORTEST_SLOT_MS = 1;

/** Refuses now what could otherwise end a run half-way. */
export function checkDrivable(scenario: Scenario, rates: readonly number[]): void {
  if (scenario.system.slotMs < SHORTEST_SLOT_MS) {
    throw new TuneplanError(
      'cannot-express',
      `system.slotMs: the slot clock needs at least ${SHORTEST_SLOT_MS} ms`,
    );
  }
  const reach = Math.max(0, ...rates) / 2;
  const wanted = [
    ...listGoals(scenario).goals.map(({ id, emitters }) => ({
      id,
      bands: emitters.map(({ band }) => band),
    })),
    ...scenario.users,
  ];
  const beyond = wanted.find(({ bands }) => bands.some(([low]) => low + reach > HIGHEST_VALUE));
  const reachable = scenario.system.receiverTypes.some(({ range }) => range[1] > HIGHEST_VALUE);
  if ((beyond && reachable) || 2 * reach > HIGHEST_VALUE) {
    const subject = beyond ? `request ${quote(beyond.id)}` : 'the sample rate';
    throw new TuneplanError(
      'cannot-express',
      `${subject} is too high: rtl_tcp's frequencies end at ${formatFrequency(HIGHEST_VALUE)}`,
    );
  }
}
