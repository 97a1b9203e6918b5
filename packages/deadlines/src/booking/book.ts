import { ALL_NODES } from '@tuneplan/construction';
import { groupBy } from '../collections.js';
import type { Hold } from '../context.js';
import type { Problem } from '../problem.js';
import type { StepBudget } from '../step-budget.js';
import { continuousSeries, type Series, type Timetable } from '../timetable.js';
import { BOOKING, FRAMES } from '../tuning.js';
import { isPermanent, type Task } from './assign-windows.js';
import { quantumLimit } from './frame-lengths.js';
import { negotiate, type Request } from './negotiation.js';

/**
 * A timetable of one frame for the tasks, around the holds. Tasks begin with their looks in
 * `earlier`, a timetable of the same frame, where those still serve them.
 */
export function book(
  problem: Problem,
  tasks: readonly Task[],
  holds: readonly Hold[],
  frameLength: number,
  budget: StepBudget,
  earlier?: Timetable,
): Timetable | undefined {
  const former = groupBy(earlier?.series ?? [], ({ window }) => window);
  const requests = tasks.map((task): Request => {
    const looks = former.get(task.window)?.find((series) => serves(series, task, frameLength));
    const { window, onAllNodes, length, period, latestStart } = task;
    return {
      window,
      onAllNodes,
      length,
      period,
      latestStart,
      aim: aimOf(problem, task, frameLength),
      looks,
    };
  });
  const quantum = earlier
    ? 1
    : Math.min(quantumLimit(tasks), Math.ceil(frameLength / FRAMES.finest));
  const series = bookInUnits(problem, requests, holds, frameLength, quantum, budget);
  return (
    series && {
      prefixLength: 0,
      frameLength: frameLength - (frameLength % quantum),
      series: series.map(({ window, starts, nodes }, at): Series =>
        isPermanent(requests[at])
          ? continuousSeries(window, nodes[0])
          : {
              window,
              length: requests[at].length,
              starts: starts.map((start) => start * quantum),
              nodes,
            },
      ),
    }
  );
}

function serves({ length, starts, nodes }: Series, task: Task, frameLength: number): boolean {
  return (
    !isPermanent(task) &&
    length === task.length &&
    (nodes[0] === ALL_NODES) === task.onAllNodes &&
    starts[0] <= task.latestStart &&
    starts.length <= Math.ceil((frameLength * BOOKING.surplusLooks) / task.period) &&
    starts.every((start, at) => (starts[at + 1] ?? starts[0] + frameLength) - start <= task.period)
  );
}

/**
 * A look wastes least just before it is due. Aiming a little earlier, at random, keeps looks out of
 * step with a periodic emitter. Those that have a whole period are spread over it.
 */
function aimOf({ random }: Problem, { latestStart, period }: Task, frameLength: number): number {
  const span = Math.min(period, frameLength);
  if (latestStart >= span - 1) return random.below(span);
  return (
    latestStart -
    Math.floor(random.fraction() * (BOOKING.earliness * period + BOOKING.leastEarliness))
  );
}

/** A long frame is booked in units of several slots, rounded so that what fits there fits in slots. */
function bookInUnits(
  problem: Problem,
  requests: readonly Request[],
  holds: readonly Hold[],
  slots: number,
  quantum: number,
  budget: StepBudget,
): Series[] | undefined {
  const up = (count: number): number => Math.ceil(count / quantum);
  const down = (count: number): number => Math.floor(count / quantum);
  return negotiate(
    problem,
    requests.map((request) => ({
      ...request,
      length: up(request.length),
      period: down(request.period),
      latestStart: down(request.latestStart),
      aim: down(request.aim),
    })),
    holds.map((hold) => ({ ...hold, from: down(hold.from), to: up(hold.to) })),
    down(slots),
    budget,
  );
}
