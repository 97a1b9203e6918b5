// A timetable repeats, so its looks would fall in step with a periodic emitter. Now and then all
// that is still to come is therefore brought forward by a slot, where the receivers allow. That
// only shortens the gaps within a series.
import { ALL_NODES } from '@tuneplan/construction';
import { audit, JOINTLY, keepsAll, type Schedule } from './audit.js';
import { largest, smallest } from './collections.js';
import type { Hold } from './context.js';
import type { Problem } from './problem.js';
import { Cursor, isContinuous, type Series, type Timetable } from './timetable.js';
import { PLAYING } from './tuning.js';

/** The same schedule, with a few of its first `slots` slots cut out. */
export function dither(problem: Problem, schedule: Schedule, slots: number): Schedule {
  const { context, random } = problem;
  const { timetable, commitments, seriesByGoal } = schedule;
  const isMovable = timetable.series.map((series) => !isContinuous(series));
  const tightest = smallest(
    context.periods.filter((_, goal) => seriesByGoal[goal] >= 0 && isMovable[seriesByGoal[goal]]),
  );
  if (tightest === Infinity) return schedule;
  const shiftWanted = Array.from(
    { length: slots },
    () => random.fraction() * PLAYING.periodsPerShift * tightest < 1,
  );
  const cuts = shiftWanted.includes(true)
    ? chooseCuts(problem, schedule, isMovable, shiftWanted)
    : [];
  if (cuts.length === 0) return schedule;
  const shifted = cut(timetable, cuts, slots);
  // The gap from one series to another can grow, if the later hit is in a look that began sooner.
  const joint = [...seriesByGoal.keys()].filter((goal) => seriesByGoal[goal] === JOINTLY);
  const audited = joint.length > 0 ? audit(problem, shifted, commitments, joint) : schedule;
  return audited && keepsAll(audited, joint) ? { ...schedule, timetable: shifted } : schedule;
}

/** Each wanted shift happens at the first slot after which the looks can all start one earlier. */
function chooseCuts(
  problem: Problem,
  { timetable, commitments }: Schedule,
  isMovable: readonly boolean[],
  shiftWanted: readonly boolean[],
): number[] {
  const fixed = [...problem.reserved];
  const coming: Hold[] = [];
  timetable.series.forEach((series, at) => {
    const { window, length, nodes } = series;
    if (!isMovable[at]) fixed.push({ window, node: nodes[0], from: 0, to: Infinity });
    const reach = isMovable[at] ? shiftWanted.length + PLAYING.longestOverCut : -1;
    for (const cursor = new Cursor(series, timetable); cursor.start <= reach; cursor.next())
      coming.push({ window, node: cursor.node, from: cursor.start, to: cursor.start + length });
  });
  coming.sort((a, b) => a.from - b.from);
  const earlier = ({ window, node, from, to }: Hold, by: number): Hold => ({
    window,
    node,
    from: from - by,
    to: to - by,
  });

  const cuts: number[] = [];
  let underWay = [...commitments.pins];
  for (let slot = 0, next = 0, isShiftWanted = false; slot < shiftWanted.length; slot++) {
    const now = slot - cuts.length;
    while (coming[next]?.from <= slot) underWay.push(earlier(coming[next++], cuts.length));
    underWay = underWay.filter(({ to }) => to > now);
    isShiftWanted ||= shiftWanted[slot];
    const span =
      largest(
        underWay.map(({ to }) => to),
        now,
      ) - now;
    if (!isShiftWanted || span > PLAYING.longestOverCut) continue;
    // Only the looks that would start before those under way have ended can newly clash.
    const moved: Hold[] = [];
    for (let at = next; coming[at]?.from <= slot + span; at++)
      moved.push(earlier(coming[at], cuts.length + 1));
    const all = [...fixed, ...underWay, ...moved];
    if (!moved.every((look) => findsReceiver(problem, look, all))) continue;
    cuts.push(slot);
    isShiftWanted = false;
  }
  return cuts;
}

function findsReceiver({ context }: Problem, look: Hold, all: readonly Hold[]): boolean {
  const { type } = look.window;
  const present = all.filter(
    ({ window, from, to }) => window.type === type && from <= look.from && look.from < to,
  );
  const isOn = (hold: Hold, node: number): boolean => hold.node === node || hold.node === ALL_NODES;
  return context.system.receiverTypes[type].perNode.every(
    (size, node) =>
      !isOn(look, node) ||
      new Set(present.filter((hold) => isOn(hold, node)).map(({ window }) => window)).size <= size,
  );
}

/** The cuts, which ascend and lie below `slots`, become part of the prefix. */
function cut(timetable: Timetable, cuts: readonly number[], slots: number): Timetable {
  const { frameLength } = timetable;
  const end = Math.max(timetable.prefixLength, slots + 1);
  const series = timetable.series.map((each): Series => {
    if (isContinuous(each)) return each;
    const [starts, nodes]: number[][] = [[], []];
    let passed = 0;
    for (
      const cursor = new Cursor(each, timetable);
      cursor.start < end + frameLength;
      cursor.next()
    ) {
      while (cuts[passed] < cursor.start) passed++;
      if (starts.at(-1) === cursor.start - passed) continue;
      starts.push(cursor.start - passed);
      nodes.push(cursor.node);
    }
    return { window: each.window, length: each.length, starts, nodes };
  });
  return { prefixLength: end - cuts.length, frameLength, series };
}
