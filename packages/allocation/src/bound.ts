// A lower bound on the shortfall of any run of H slots.
//
// Any run has an average slot, in which each configuration has a share. Each configuration does no
// more than some maximal block, and the shares fit the receivers of every node. So no run beats
//
//   minimise Σ weight(g) × lack(g)²   subject to   served(g) >= due(g) / H × (1 - lack(g))
//
// over all shares that fit. To make this an LP, each square is replaced by tangents, which lie
// under it. A second solve adds tangents around the first answer, and closes nearly all of the gap.
import { blockSetOf, listAt, sweepBlocks, type BlockSet } from '@tuneplan/blocks';
import type { LinearSolver } from '@tuneplan/micntp';
import { dueHits, goalWeights, listGoals, tuningsFor, type Scenario } from '@tuneplan/model';
import { ProgramBuilder, type Term } from './program-builder.js';
import { userSpans } from './user-spans.js';

const COARSE_TANGENTS = [0, 0.002, 0.005, 0.012, 0.03, 0.06, 0.11, 0.18, 0.27, 0.4, 0.55, 0.75, 1];
const NEARBY_TANGENTS = [0.7, 0.8, 0.9, 0.96, 1, 1.04, 1.1, 1.2, 1.35];

interface Relaxation {
  readonly blocks: BlockSet;
  readonly scenario: Scenario;
  readonly horizon: number;
  /** For each goal, its due hits as a rate. */
  readonly dueRates: readonly number[];
  readonly weights: Float64Array;
}

/** No run of `horizon` slots of this scenario has a lower shortfall. */
export function shortfallBound(solver: LinearSolver, scenario: Scenario, horizon: number): number {
  const { goals } = listGoals(scenario);
  const relaxation = {
    blocks: sweepBlocks({ ...scenario, goals }),
    scenario,
    horizon,
    dueRates: goals.map(({ rate }) => dueHits(rate, horizon) / horizon),
    weights: goalWeights(goals),
  };
  const coarse = relax(solver, relaxation, () => COARSE_TANGENTS);
  if (coarse.squares === 0) return 0;
  const fine = relax(solver, relaxation, (goal) => {
    const nearby = NEARBY_TANGENTS.map((factor) => factor * coarse.lacks[goal]);
    const points = [...COARSE_TANGENTS, ...nearby.filter((point) => point > 1e-6 && point < 1)];
    return [...new Set(points)].sort((a, b) => a - b);
  });
  return Math.min(1, Math.sqrt(fine.squares));
}

function relax(
  solver: LinearSolver,
  relaxation: Relaxation,
  tangentsOf: (goal: number) => readonly number[],
): { squares: number; lacks: number[] } {
  const { dueRates, weights } = relaxation;
  const program = new ProgramBuilder();
  // Goals take the first rows, so a goal's position is its row.
  for (const rate of dueRates) program.addRow(rate);
  addShares(program, relaxation);

  // Scaling keeps the costs well above the solver's tolerance.
  const scale = 100 * (weights.length + 1);
  const pieces = dueRates.map((rate, goal) => {
    if (rate === 0) return [];
    const points = tangentsOf(goal);
    // Two tangents of a parabola cross halfway between their points.
    const end = (at: number): number => (at < 0 ? 0 : (points[at] + (points[at + 1] ?? 1)) / 2);
    return points.map((point, at) =>
      program.addColumn(
        [[goal, 1]],
        (2 * point * weights[goal] * scale) / rate,
        (end(at) - end(at - 1)) * rate,
      ),
    );
  });

  // The pieces of a goal are multiples of one column, on which HiGHS's presolve can hang.
  const { status, objective, values } = solver.minimize(program.build(), {
    tolerance: 1e-9,
    presolve: false,
  });
  if (status !== 'optimal') throw new Error(`the LP for the bound ended as "${status}"`);
  return {
    // The allowance keeps rounding from lifting the bound above a run that meets it.
    squares: Math.max(0, (objective / scale) * (1 - 1e-7) - 1e-12),
    lacks: pieces.map((columns, goal) =>
      columns.reduce((lack, column) => lack + values[column] / dueRates[goal], 0),
    ),
  };
}

function serving(goals: Iterable<number>): Term[] {
  return Array.from(goals, (goal) => [goal, 1]);
}

/** Adds the blocks and the user requests, and the rows that hold them to the receivers. */
function addShares(program: ProgramBuilder, relaxation: Relaxation): void {
  const { blocks, scenario } = relaxation;
  const { receiverTypes } = scenario.system;
  const nodeRows = receiverTypes.map(({ perNode }) =>
    perNode.map((count) => program.addRow(-count)),
  );
  const seenByType = receiverTypes.map(() => new Set<number>());
  for (let block = 0; block < blocks.count; block++) {
    if (blocks.allNodes[block]) continue;
    for (const goal of listAt(blocks.sees, block)) seenByType[blocks.type[block]].add(goal);
  }
  // Blocks draw on two pools a type, and the pools on the nodes. That keeps block columns short.
  const pools = nodeRows.map((rows, type) => {
    const [anyNode, allNodes] = [program.addRow(0), program.addRow(0)];
    for (const row of rows)
      program.addColumn([
        [anyNode, 1],
        [row, -1],
      ]);
    const crowdsOut = rows.length > 1 && Math.max(...receiverTypes[type].perNode) === 1;
    const { looks, openSlots } = limitLooks(program, crowdsOut ? seenByType[type] : []);
    program.addColumn([[allNodes, 1], ...[...rows, ...openSlots].map((row): Term => [row, -1])]);
    return { anyNode, allNodes, looks };
  });
  for (let block = 0; block < blocks.count; block++) {
    const { anyNode, allNodes, looks } = pools[blocks.type[block]];
    const seen = [...listAt(blocks.sees, block)];
    if (blocks.allNodes[block]) program.addColumn([...serving(seen), [allNodes, -1]]);
    else
      program.addColumn([...serving(seen.map((goal) => looks.get(goal) ?? goal)), [anyNode, -1]]);
  }
  addUsers(program, relaxation, nodeRows);
}

/**
 * With one receiver a node, an all-node block fills its slot. One-node blocks then give a sub-survey
 * at most one look in each of the other slots, so their looks pass through a row that says so.
 */
function limitLooks(
  program: ProgramBuilder,
  goals: Iterable<number>,
): { looks: Map<number, number>; openSlots: number[] } {
  const looks = new Map<number, number>();
  const openSlots: number[] = [];
  for (const goal of goals) {
    const [offered, open] = [program.addRow(0), program.addRow(-1)];
    program.addColumn([
      [goal, 1],
      [offered, -1],
      [open, -1],
    ]);
    looks.set(goal, offered);
    openSlots.push(open);
  }
  return { looks, openSlots };
}

/**
 * A user request takes a receiver of some fitting type on each of its nodes, and gives the
 * sub-surveys that it sees. Where the same type has the same bands on every other node too, at
 * the cost of those receivers alone, it gives its tracks as well.
 */
function addUsers(
  program: ProgramBuilder,
  { blocks: { problem }, scenario: { system, users }, horizon }: Relaxation,
  nodeRows: readonly (readonly number[])[],
): void {
  for (const { bands, nodes, slots } of userSpans(users, horizon)) {
    const share = slots / horizon;
    const tunings = tuningsFor(system, bands);
    const seen = [...blockSetOf(problem, [{ ...tunings[0], allNodes: true }]).sees.entries];
    const tracks = seen.filter((goal) => problem.goals[goal].kind === 'track');
    const subSurveys = seen.filter((goal) => problem.goals[goal].kind === 'survey');
    program.addColumn(serving(subSurveys), 0, share);

    const seats = new Map([...nodes].map((node) => [node, program.addRow(share)]));
    const duration = program.addRow(-share);
    for (const { type } of tunings) {
      const seated = [...seats.values()].map((seat): Term => [seat, 1]);
      for (const [node, seat] of seats)
        program.addColumn([
          [seat, 1],
          [nodeRows[type][node], -1],
        ]);
      const everywhere = nodeRows[type].map((row): Term => [row, -1]);
      program.addColumn([...serving(tracks), ...seated, ...everywhere, [duration, -1]]);
    }
  }
}
