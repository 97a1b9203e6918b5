// A deadline counts from the end of one look to the end of the next. A message may come at the
// start of the one and at the end of the other, and so wait a dwell longer.
import { counted } from '@tuneplan/documents';
import { durationMs, formatDuration, type Scenario, type Track } from '@tuneplan/model';

/** Undefined if the track would then need over half of a receiver, which starves other requests. */
function shorterByDwell({ every, dwell }: Track, slotMs: number): string | undefined {
  if (every === undefined || dwell === undefined) return undefined;
  const shorterMs = durationMs(every) - durationMs(dwell);
  const isRoomy = shorterMs >= Math.max(slotMs, 2 * durationMs(dwell));
  return isRoomy ? formatDuration(shorterMs) : undefined;
}

/**
 * A planner in which the tracks that have decoders are due a dwell sooner, so that their messages
 * keep the deadlines too. If that would cost any deadline, the scenario is planned as it is.
 *
 * @param decoded The ids of those tracks.
 * @param createPlanner Such as that of `@tuneplan/planner`.
 */
export async function plannerForDecoders<Planner extends { readonly givenUp: readonly unknown[] }>(
  scenario: Scenario,
  decoded: readonly string[],
  createPlanner: (scenario: Scenario) => Promise<Planner>,
): Promise<{ planner: Planner; notes: string[] }> {
  const { slotMs } = scenario.system;
  const timed = scenario.tracks.filter(
    ({ id, every, dwell }) =>
      decoded.includes(id) &&
      durationMs(every ?? '0 s') >= 2 * slotMs &&
      durationMs(dwell ?? '0 s') > 0,
  );
  const tracks = scenario.tracks.map((track) => {
    const every = timed.includes(track) ? shorterByDwell(track, slotMs) : undefined;
    return every === undefined ? track : { ...track, every };
  });
  let shortened = tracks.filter((track, at) => track !== scenario.tracks[at]).length;
  let planner = await createPlanner({ ...scenario, tracks });
  if (shortened > 0 && planner.givenUp.length > 0) {
    planner = await createPlanner(scenario);
    shortened = 0;
  }

  const notes: string[] = [];
  if (shortened > 0) {
    notes.push(
      `The deadline of ${counted(shortened, 'decoded track')} is planned a dwell shorter, so that messages keep it too.`,
    );
  }
  if (shortened < timed.length) {
    notes.push(
      `The messages of ${counted(timed.length - shortened, 'track')} may come up to a dwell after the deadline: there is no time to look sooner.`,
    );
  }
  return { planner, notes };
}
