// Runs a station through the checker, and holds the planner to what it has announced.
import { PlanChecker, TuneplanError, type Plan, type Scenario } from '@tuneplan/model';
import {
  checkLoop,
  createPlanner,
  judgeDeadlines,
  planCycle,
  restorePlanner,
  type DeadlineVerdict,
  type Planner,
} from '@tuneplan/planner';
import type { Change, Station } from './stations.js';

export interface Kept {
  /** The ids that were given up or suspended at some time, and those that were late. */
  readonly announced: ReadonlySet<string>;
  readonly late: ReadonlySet<string>;
  readonly appointmentsKept: number;
}

/** False if the change is refused, as a user request that does not fit is. */
function apply(
  target: Pick<Planner, 'remove'> & Pick<PlanChecker, 'put'>,
  { remove, ...requests }: Change,
): boolean {
  try {
    if (remove === undefined) target.put(requests);
    else target.remove([remove]);
    return true;
  } catch (error) {
    if (error instanceof TuneplanError && ['user-conflict', 'unknown-id'].includes(error.code))
      return false;
    throw error;
  }
}

const idsIn = ({ tracks, surveys, users, noise }: Scenario): string[] =>
  [tracks, surveys, users, noise].flat().map(({ id }) => id);

/** The requests without the deadlines that were given up, which start afresh when they come back. */
function promised(
  { tracks, surveys, users, noise }: Scenario,
  givenUp: ReadonlySet<string>,
): Change {
  const excuse = <Request extends { id: string }>(request: Request): Request =>
    givenUp.has(request.id) ? { ...request, every: undefined } : request;
  return { tracks: tracks.map(excuse), surveys: surveys.map(excuse), users, noise };
}

/**
 * Throws if a rule is broken, if an appointment is not kept as it was said to be, if a gap that was not announced is too long, or if a
 * planner that is restored from a snapshot before plan `saveAt` goes on differently.
 */
export async function runStation(
  { scenario, changes }: Station,
  seed = 1,
  saveAt = -1,
): Promise<Kept> {
  const planner = await createPlanner(scenario, { seed });
  const [checker, excusing] = [new PlanChecker(scenario), new PlanChecker(planner.scenario)];
  const [announced, late] = [new Set<string>(), new Set<string>()];
  const { planLength } = planner.scenario.options;
  let twin: Planner | undefined;
  let excused = '';
  let appointmentsKept = 0;
  // The goals that have had no hit since a plan that announced them, and their hits until then.
  const inAnnouncedGap = new Map<number, number>();
  for (const [at, change] of changes.entries()) {
    const isChange = Object.keys(change).length > 0;
    const before = isChange ? idsIn(planner.scenario) : undefined;
    if (isChange && apply(planner, change))
      for (const other of twin ? [checker, twin] : [checker]) apply(other, change);
    if (at === saveAt) twin = await restorePlanner(JSON.parse(JSON.stringify(planner.snapshot())));
    const givenUp = new Set(planner.givenUp.map(({ id }) => id));
    if (isChange || [...givenUp].join() !== excused)
      excusing.put(promised(planner.scenario, givenUp), { remove: before });
    excused = [...givenUp].join();
    const endMs = (planner.nextSlot + planLength + 1e-6) * scenario.system.slotMs;
    appointmentsKept +=
      planner.appointments?.filter(({ kept, toMs }) => kept && toMs <= endMs).length ?? 0;
    const plan: Plan = planner.nextPlan();
    if (twin && JSON.stringify(twin.nextPlan()) !== JSON.stringify(plan))
      throw new Error(`plan ${at} differs after a snapshot`);
    for (const id of givenUp) announced.add(id);
    for (const each of [checker, excusing]) each.add(plan);
    const { faults, goals, appointments } = checker.result();
    if (appointmentsKept > (appointments?.kept ?? 0))
      throw new Error(`plan ${at}: an appointment that was said to be kept is not`);
    if (faults.length > 0) throw new Error(`plan ${at}: ${faults[0].message}`);
    const newlyLate = goals.filter((goal) => goal.late && !late.has(goal.id));
    const surprise =
      newlyLate.find((goal) => !givenUp.has(goal.id) && !inAnnouncedGap.has(goals.indexOf(goal))) ??
      excusing.result().goals.find((goal) => goal.late);
    if (surprise) throw new Error(`plan ${at}: ${surprise.id} is late, and was not announced`);
    for (const { id } of newlyLate) late.add(id);
    goals.forEach(({ id, hits }, goal) => {
      if (givenUp.has(id)) inAnnouncedGap.set(goal, hits);
      else if (inAnnouncedGap.get(goal) !== hits) inAnnouncedGap.delete(goal);
    });
  }
  return { announced, late, appointmentsKept };
}

/** Throws if the verdict, a cycle and a live planner contradict each other or the checker. */
export async function judgeStation({ scenario }: Station): Promise<DeadlineVerdict['verdict']> {
  const { verdict } = await judgeDeadlines(scenario);
  const alone = { ...scenario, users: [] };
  const isRuledOut =
    (scenario.users?.length ? (await judgeDeadlines(alone)).verdict : verdict) === 'impossible';
  if (isRuledOut && verdict === 'kept')
    throw new Error('user requests cannot help to keep a deadline');
  if (isRuledOut && (await createPlanner(alone)).givenUp.length === 0)
    throw new Error('the verdict is impossible, and a live planner keeps everything');
  try {
    const { plan, givenUp } = await planCycle(alone);
    const { faults, goals } = checkLoop(alone, plan);
    if (faults.length > 0) throw new Error(`the cycle: ${faults[0].message}`);
    const surprise = goals.find(({ id, late }) => late && !givenUp.some((each) => each.id === id));
    if (surprise) throw new Error(`the cycle: ${surprise.id} is late, and was not announced`);
    if (isRuledOut && givenUp.length === 0)
      throw new Error('the verdict is impossible, and a cycle keeps everything');
  } catch (error) {
    if (!(error instanceof TuneplanError) || error.code !== 'cannot-express') throw error;
  }
  return verdict;
}
