// One plan to play in a loop. Rates enter as deadlines of their own, which are loosened together
// until they fit beside the real ones. The stays of the loop are then resized to serve the rates best.
import type { BlockSet } from '@tuneplan/blocks';
import {
  checkLoop,
  LIMITS,
  listGoals,
  listReceivers,
  resolveScenario,
  TuneplanError,
  type Goal,
  type Plan,
  type Scenario,
} from '@tuneplan/model';
import { admit } from '../admission.js';
import type { Schedule } from '../audit.js';
import { rebook } from '../booking/booker.js';
import { groupBy, largest, smallest, sum } from '../collections.js';
import { PlanningContext } from '../context.js';
import { findTimetable } from '../find.js';
import { problemOf, type RunState } from '../groups.js';
import { blocksFor, everyLook, initialRunState, playHolds, throughout } from '../offline.js';
import type { Problem, Style } from '../problem.js';
import { describeRefusal, idsOf, listed } from '../reasons.js';
import { StepBudget } from '../step-budget.js';
import type { GivenUp } from '../timekeeper.js';
import { CYCLE, BUDGET } from '../tuning.js';
import { gapsOf, retunesOf, slowDown, startingInTime, type Loop } from './loop.js';
import { shareOut } from './share-out.js';

export interface Cycle {
  /** Played in a loop, it keeps every deadline but those given up. */
  readonly plan: Plan;
  readonly givenUp: readonly GivenUp[];
  /** The rates of which it serves nothing, and the appointments, with the reason. `planCycle` always gives it. */
  readonly leftOut?: readonly GivenUp[];
}

interface Draft {
  readonly run: RunState;
  readonly schedule: Schedule;
  readonly goals: readonly number[];
  /** The goals of the run as they were asked for. From this position on they are there for their rates. */
  readonly asked: readonly Goal[];
  readonly firstRate: number;
}

/** A loop, the goals that are late in its first lap alone, and what it is judged by. */
interface Candidate {
  readonly loop: Loop;
  readonly lateAtFirst: readonly string[];
  readonly cost: number;
}

/**
 * Makes one plan to play in a loop. It holds every user request throughout, keeps the deadlines
 * that fit, in order of priority, and serves rates in the time that is left.
 *
 * @param scenario A resolved scenario.
 * @param seed Fixes the search, and so the plan.
 * @returns The plan, and the requests whose deadlines it does not keep.
 * @throws TuneplanError with the code `cannot-express` if the user requests, or every loop that was
 * found, are too much for one plan.
 */
export function cycleFor(scenario: Scenario, seed: number): Cycle {
  const users = usersThroughout(scenario);
  const all = listGoals(scenario).goals;
  const timed = all.filter(({ period }) => period !== undefined);
  const run = loopState(blocksFor(scenario, timed), users, seed);
  const problem = wholeProblem(run, 'dense');
  const budget = new StepBudget(BUDGET.offline + BUDGET.perGoal * timed.length);
  const { schedule, refusals } = admit(problem, [...timed.keys()], undefined, {}, budget);
  const givenUp = refusals.map(({ goals, rivals, failure }) => ({
    id: timed[goals[0]].id,
    reason: describeRefusal(problem, failure, rivals, users),
  }));
  const refused = new Set(givenUp.map(({ id }) => id));
  const kept = [...timed.keys()].filter((goal) => !refused.has(timed[goal].id));

  const rated = all.flatMap((goal) => {
    const least = 1 / (goal.period ?? Infinity);
    return goal.rate > least || refused.has(goal.id)
      ? [{ ...goal, rate: Math.max(goal.rate, least) }]
      : [];
  });
  const deadlines = kept.map((goal) => timed[goal]);
  const [withRates] = draftsWithRates({ ...scenario, users }, deadlines, rated, seed)
    .flatMap((draft) => bestLoop(draft, scenario) ?? [])
    .sort((a, b) => a.cost - b.cost);
  const best =
    withRates ??
    bestLoop({ run, schedule, goals: kept, asked: timed, firstRate: timed.length }, scenario);
  if (best === undefined) {
    const most = LIMITS.planCells.toLocaleString('en-US');
    throw new TuneplanError(
      'cannot-express',
      `no loop of at most ${most} cells (slots times receivers) was found; longer slots would help`,
    );
  }
  const plan: Plan = {
    version: 1,
    index: 0,
    firstSlot: 0,
    receivers: listReceivers(scenario.system),
    slots: best.loop.map((row) =>
      row.map((window) => window && structuredClone(window.configuration)),
    ),
  };
  for (const id of best.lateAtFirst)
    givenUp.push({ id, reason: 'it is late once, in the first lap, while receivers still settle' });
  const { faultCount, goals } = checkLoop(scenario, plan);
  if (
    faultCount > 0 ||
    goals.some(({ id, late }) => late && !givenUp.some((each) => each.id === id))
  )
    throw new Error('a loop that passed its audit failed the checker');
  const unheard = goals.filter(
    ({ period, rate, hits }) => period === undefined && rate > 0 && hits === 0,
  );
  const beside = kept.length > 0 ? ` beside ${listed(idsOf(run.context, kept))}` : '';
  const leftOut = [...new Set(unheard.map(({ id }) => id))].map((id) => ({
    id,
    reason: `no loop was found with room for a whole look at it${beside}`,
  }));
  for (const { id, at = [] } of scenario.tracks)
    if (at.length > 0)
      leftOut.push({ id, reason: 'a loop has no clock, and cannot carry its appointments' });
  return { plan, givenUp, leftOut };
}

/** @throws TuneplanError if they do not fit the receivers once they all hold at once. */
function usersThroughout(scenario: Scenario): Scenario['users'] {
  if (scenario.users.length === 0) return [];
  const users = scenario.users.map((user) => ({ ...user, slots: [0, 0] as const }));
  try {
    return resolveScenario({ ...scenario, users }).users;
  } catch (error) {
    if (!(error instanceof TuneplanError) || error.code !== 'user-conflict') throw error;
    throw new TuneplanError(
      'cannot-express',
      'a loop has to hold every user request throughout, and together they need more receivers than there are',
    );
  }
}

function loopState(blocks: BlockSet, users: Scenario['users'], seed: number): RunState {
  const run = initialRunState(blocks, users, seed);
  return { ...run, reserved: run.reserved.map(throughout) };
}

/** `scenario` has its user requests throughout. A rate that fits at no interval is left out. */
function draftsWithRates(
  scenario: Scenario,
  deadlines: readonly Goal[],
  rates: readonly Goal[],
  seed: number,
): Draft[] {
  if (rates.length === 0) return [];
  const asked = [...deadlines, ...rates];
  const blocks = blocksFor(scenario, asked);
  const context = new PlanningContext(blocks);
  const lowest = smallest(rates.map(({ priority }) => priority));
  const firstRate = deadlines.length;
  const draftAt = (
    looseness: number,
    goals: readonly number[],
    style: Style = 'dense',
  ): Draft | undefined => {
    const loosened = context.goals.map((goal, at) =>
      at < firstRate
        ? goal
        : asDeadline(
            context,
            at,
            1 + (looseness - 1) * Math.sqrt(lowest / goal.priority),
            unbatched.has(at),
          ),
    );
    const run = loopState(
      { ...blocks, problem: { ...blocks.problem, goals: loosened } },
      scenario.users,
      seed,
    );
    const budget = new StepBudget(BUDGET.remedy + BUDGET.perGoal * goals.length);
    const result = findTimetable(wholeProblem(run, style), goals, {}, budget);
    return result.kind === 'found'
      ? { run, schedule: result.schedule, goals, asked, firstRate }
      : undefined;
  };
  const unbatched = new Set<number>();
  let goals = [...asked.keys()];
  const tightest = draftAt(1, goals);
  if (tightest) return [tightest];
  let draft = undefined as Draft | undefined;
  // Takes the requests in order, and each that fits at the longest intervals, if need be with one hit a visit.
  const all = goals;
  goals = all.slice(0, firstRate);
  let tries: number = CYCLE.mostTries;
  const admitRates = (requests: readonly number[][]): void => {
    const wanted = goals.concat(...requests);
    let found = tries-- > 0 ? draftAt(CYCLE.loosest, wanted) : undefined;
    if (!found && requests.length === 1 && tries > 0 && context.leastLead(requests[0][0]) > 1) {
      for (const goal of requests[0]) unbatched.add(goal);
      found = draftAt(CYCLE.loosest, wanted);
    }
    if (found) [draft, goals] = [found, wanted];
    else if (requests.length > 1 && tries > 0) {
      admitRates(requests.slice(0, requests.length >> 1));
      admitRates(requests.slice(requests.length >> 1));
    }
  };
  admitRates(
    [...groupBy(all.slice(firstRate), (goal) => asked[goal].id).values()].sort(
      ([a], [b]) =>
        asked[b].priority - asked[a].priority || context.leastLead(a) - context.leastLead(b),
    ),
  );
  let [tooTight, enough]: number[] = [0.5, CYCLE.loosest];
  while (draft && enough > Math.max(1, CYCLE.precision * tooTight)) {
    const between = Math.max(1, Math.min(2 * tooTight, Math.sqrt(tooTight * enough)));
    const tighter = draftAt(between, goals);
    if (tighter) [draft, enough] = [tighter, between];
    else tooTight = between;
  }
  // The tightest intervals may fit only a short frame, in which rare looks come far too often.
  const roomy = draft && draftAt(2 * enough, goals, 'sparse');
  return [draft, roomy].filter((each) => each !== undefined);
}

/** All receiver types at once, since a loop has one length. */
function wholeProblem(run: RunState, style: Style): Problem {
  return problemOf(run, [...run.context.system.receiverTypes.keys()], style);
}

/** A batch of hits, large enough to be worth its lead, as often as gives the rate. */
function asDeadline(
  { goals, leads, system: { slotMs } }: PlanningContext,
  at: number,
  looseness: number,
  isOneHit: boolean,
): Goal {
  const goal = goals[at];
  const waste = smallest(leads.map((lead) => lead[at])) - 1;
  const batch = isOneHit ? 1 : Math.max(1, CYCLE.hitsPerSettling * waste);
  const period = Math.min(
    LIMITS.periodSlots,
    Math.max(1, Math.floor((batch * looseness) / goal.rate + 1e-9)),
  );
  // A dwell of nothing still takes up the slot in which it ends.
  const dwellMs = batch > 1 ? (goal.dwellMs || slotMs / 1000) + (batch - 1) * slotMs : goal.dwellMs;
  return { ...goal, period, dwellMs };
}

/** Of the draft's loop and a few others for the same goals, the one that serves most with few retunes. */
function bestLoop(draft: Draft, { options }: Scenario): Candidate | undefined {
  const { run, goals, asked, firstRate } = draft;
  const others = CYCLE.styles.flatMap((style) => {
    const budget = new StepBudget(BUDGET.renewal + BUDGET.perGoal * goals.length);
    return rebook(wholeProblem(run, style), goals, {}, budget) ?? [];
  });
  const longest = Math.floor(LIMITS.planCells / Math.max(1, run.pool.receivers.length));
  const deadlines = goals.filter((goal) => goal < firstRate);
  const context = new PlanningContext({
    ...run.context.blocks,
    problem: { ...run.context.blocks.problem, goals: asked },
  });
  const sharing = { context, firstRate, longest, trackShare: options.trackShare };
  let best: Candidate | undefined;
  for (const schedule of [draft.schedule, ...others]) {
    const slow = loopOf({ ...draft, schedule }, longest);
    if (slow === undefined) continue;
    const { loop: shared, shortfall } =
      firstRate < asked.length ? shareOut(sharing, slow) : { loop: slow, shortfall: 0 };
    const { loop, late } = startingInTime(context, shared, deadlines);
    const retunes = retunesOf(loop);
    const stays = largest(retunes, 0);
    const retuning = (sum(retunes) / loop.length) * (1 + CYCLE.costPerStay * stays);
    const cost =
      retuning +
      CYCLE.costOfShortfall * shortfall +
      (stays > CYCLE.mostStays ? stays : 0) +
      (late.length > 0 ? LIMITS.planCells : 0);
    if (cost < (best?.cost ?? Infinity)) best = { loop, lateAtFirst: idsOf(context, late), cost };
  }
  return best;
}

/**
 * A stay across the end of a frame may be on another receiver each time, so it can take several.
 */
function loopOf({ run, schedule, goals }: Draft, longest: number): Loop | undefined {
  const { context, reserved } = run;
  const { prefixLength, frameLength } = schedule.timetable;
  if (frameLength > longest) return undefined;
  const mostFrames = Math.min(CYCLE.mostFrames, Math.floor(longest / frameLength));
  const start = prefixLength + 2 * frameLength;
  const looks = everyLook(context, schedule, start + mostFrames * frameLength);
  const playing = playHolds(context, [...reserved, ...looks]);
  for (let slot = 0; slot < start; slot++) playing.next();
  const rows: Loop[number][] = [];
  for (let frames = 1; frames <= mostFrames; frames++) {
    while (rows.length < frames * frameLength)
      rows.push(playing.next().value.receivers.map(({ window }) => window));
    const gaps = gapsOf(context, rows, goals);
    if (gaps) return slowDown(rows, gaps, longest);
  }
  return undefined;
}
