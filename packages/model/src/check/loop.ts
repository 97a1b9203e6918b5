import type { Plan } from '../plan.js';
import type { ScenarioInput } from '../scenario/input.js';
import { resolveScenario } from '../scenario/resolve.js';
import { listGoals } from '../goals.js';
import { leadsOn } from '../timing.js';
import { PlanChecker, type CheckResult } from './checker.js';
import { requirePlanShape } from './plan-shape.js';
import { dueHits, scoreGoals } from './score.js';

/**
 * The faults and the score of a plan that is played in a loop for ever, from slot 0.
 *
 * `slots`, `retunes` and each goal's `due` and `hits` are those of one lap, once every stay has
 * settled. Gaps run across the end of the loop, and a goal with a deadline that the loop never hits
 * is late. The shortfall and the starved are those of a run without end.
 * User requests are checked in the first lap alone.
 *
 * @throws TuneplanError if the scenario or the plan is malformed. A broken rule is a fault in the result.
 * @example
 * const { plan } = await planCycle(scenario);
 * const { late, retunes } = checkLoop(scenario, plan);
 */
export function checkLoop(input: ScenarioInput, plan: Plan): CheckResult {
  const scenario = resolveScenario(input);
  requirePlanShape(plan);
  const { slotMs, receiverTypes } = scenario.system;
  const length = plan.slots.length;
  const { goals } = listGoals(scenario);
  const longestLead = Math.max(
    ...receiverTypes.map((type) =>
      leadsOn(type, goals, slotMs).reduce((a, b) => Math.max(a, b), 1),
    ),
  );
  const checker = new PlanChecker(scenario);
  // From this lap on, every lap has the same hits.
  const settled = Math.max(1, Math.ceil(longestLead / Math.max(1, length)));
  let played = 0;
  const playUntil = (laps: number): CheckResult => {
    for (; played < laps; played++) checker.add({ ...plan, firstSlot: played * length });
    return checker.result();
  };
  const { faults, faultCount } = playUntil(1);
  const before = playUntil(settled + 1);
  const after = playUntil(settled + 2);
  const scores = after.goals.map((goal, at) => {
    const hits = goal.hits - before.goals[at].hits;
    const late = goal.period !== undefined && (goal.late === true || hits === 0);
    return {
      ...goal,
      hits,
      due: dueHits(goal.rate, length),
      lifetime: length,
      ...(late && { late }),
    };
  });
  return {
    ...after,
    // Over many laps, a part of a hit in each is due too.
    ...scoreGoals(
      scores.map((goal) => ({ ...goal, due: Math.max(goal.due, goal.rate * length - 1e-9) })),
      scenario.options.trackShare,
    ),
    faults,
    faultCount,
    slots: length,
    goals: scores,
    late: scores.filter(({ late }) => late).length,
    retunes: after.retunes - before.retunes,
  };
}
