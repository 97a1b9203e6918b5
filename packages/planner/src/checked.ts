import { PlanChecker, TuneplanError, type CheckResult, type Unit } from '@tuneplan/model';
import type { Planner } from './interface.js';

/** A planner whose changes and plans also go to a `PlanChecker`. */
export interface CheckedPlanner<InputUnit extends Unit = Unit> extends Planner<InputUnit> {
  /** The faults and the score of the plans made so far, with each goal over its lifetime. */
  check(): CheckResult;
}

/**
 * Has a planner's run checked from its next plan on. It may be new, restored or under way. Make all
 * further calls on what this returns, since the checker hears of no others.
 *
 * @throws TuneplanError if it is given no planner.
 * @example
 * const planner = withChecker(await restorePlanner(snapshot));
 * planner.remove(['tower']);
 * planner.nextPlan();
 * const { faults, shortfall, late } = planner.check();
 */
export function withChecker<InputUnit extends Unit = Unit>(
  planner: Planner<InputUnit>,
): CheckedPlanner<InputUnit> {
  if (typeof planner?.nextPlan !== 'function')
    throw new TuneplanError('invalid-input', 'expected a planner; is an await missing?');
  const { scenario, unit, nextSlot } = planner;
  const checker = new PlanChecker(scenario, { firstSlot: nextSlot, unit });
  return {
    check: () => checker.result(),
    put(requests, options) {
      const unservable = planner.put(requests, options);
      checker.put(requests, options);
      return unservable;
    },
    remove(ids) {
      planner.remove(ids);
      checker.remove(ids);
    },
    nextPlan() {
      const plan = planner.nextPlan();
      checker.add(plan);
      return plan;
    },
    requests: () => planner.requests(),
    snapshot: () => planner.snapshot(),
    unit,
    get nextSlot() {
      return planner.nextSlot;
    },
    get scenario() {
      return planner.scenario;
    },
    get unservable() {
      return planner.unservable;
    },
    get givenUp() {
      return planner.givenUp;
    },
    get appointments() {
      return planner.appointments;
    },
    get statistics() {
      return planner.statistics;
    },
  };
}
