// Depth-first search over stays. A state that recurs closes a cycle, which keeps every deadline for
// ever. If every move from the first state leads to a dead end, no schedule exists.
//
// The moves lose no schedule. A stay too short to serve anything could be left to the stay before
// it, and a window that another machine of the bank has or has just had could be left to that
// machine.
import type { Random } from '@tuneplan/model';
import type { StepBudget } from '../step-budget.js';
import { SEARCH } from '../tuning.js';
import { DemandBound } from './demand.js';
import type { SearchProblem } from './problem.js';
import { findRecurrence } from './recurrence.js';
import { SearchState, Transitions } from './state.js';

/** A machine holds a choice, or with -1 nothing, for `length` more slots. */
interface Move {
  readonly choice: number;
  readonly length: number;
  readonly rank: number;
}

interface StackEntry {
  readonly state: SearchState;
  readonly machine: number;
  /** What each machine held in the slot before. */
  readonly before: readonly number[];
  /** The best last. */
  readonly moves: Move[];
  /** Only for the first machine to choose in its slot. */
  readonly key?: string;
}

/** For each slot, each machine's choice or -1. After the last, it goes on from slot `loopStart`. */
export interface Solution {
  readonly rows: readonly (readonly number[])[];
  readonly loopStart: number;
}

export function search(
  searchProblem: SearchProblem,
  random: Random,
  budget: StepBudget,
): Solution | 'impossible' | 'unknown' {
  const searcher = new Searcher(searchProblem, random, budget);
  // A search that went wrong early never backtracks that far, so restart with a growing limit.
  for (let nodes = SEARCH.firstRestart; !budget.isSpent; nodes *= SEARCH.restartGrowth) {
    const outcome = searcher.searchOnce(nodes);
    if (outcome !== 'unknown') return outcome;
  }
  return 'unknown';
}

class Searcher {
  private readonly transitions: Transitions;
  private readonly demand: DemandBound;
  private readonly deadEnds = new Set<string>();
  /** For each requirement, what its slack is multiplied by to rank it in this attempt. */
  private scales: number[] = [];

  constructor(
    private readonly searchProblem: SearchProblem,
    private readonly random: Random,
    private readonly budget: StepBudget,
  ) {
    this.transitions = new Transitions(searchProblem);
    this.demand = new DemandBound(searchProblem);
  }

  searchOnce(nodes: number): Solution | 'impossible' | 'unknown' {
    const { searchProblem, transitions, deadEnds, budget, random } = this;
    const power = SEARCH.leastPower + (SEARCH.mostPower - SEARCH.leastPower) * random.fraction();
    this.scales = searchProblem.requirements.map(
      ({ period }) => (1 + SEARCH.noise * random.fraction()) / period ** power,
    );
    const first = SearchState.first(searchProblem);
    const stack = [this.entryAt(first, first.holds, transitions.key(first))];
    const onPath = new Map([[stack[0].key, 0]]);
    const cost =
      60 +
      this.demand.horizon +
      12 *
        (searchProblem.requirements.length +
          searchProblem.choices.length +
          searchProblem.machines.length);

    while (stack.length > 0) {
      const { state, machine, before, moves, key } = stack[stack.length - 1];
      const move = moves.pop();
      if (move === undefined) {
        stack.pop();
        if (key !== undefined) {
          onPath.delete(key);
          deadEnds.add(key);
        }
        continue;
      }
      if (nodes-- <= 0 || budget.isSpent || state.slot > SEARCH.longest) {
        const path = pathOf(stack);
        const recurrence = findRecurrence(path, transitions, budget);
        return recurrence
          ? { rows: rowsOf(path, recurrence.to.slot), loopStart: recurrence.from.slot }
          : 'unknown';
      }
      budget.spend(cost);
      const next = state.copy();
      if (next.holds[machine] !== move.choice) next.since[machine] = next.slot;
      next.holds[machine] = move.choice;
      next.until[machine] = next.slot + move.length;
      if (next.until.includes(next.slot)) {
        stack.push(this.entryAt(next, before));
        continue;
      }
      if (!transitions.play(next) || this.demand.isInfeasible(next)) continue;
      const nextKey = transitions.key(next);
      const loopStart = onPath.get(nextKey);
      if (loopStart !== undefined)
        return { rows: rowsOf([...pathOf(stack), next], next.slot), loopStart };
      if (deadEnds.has(nextKey)) continue;
      onPath.set(nextKey, next.slot);
      stack.push(this.entryAt(next, next.holds, nextKey));
    }
    return 'impossible';
  }

  private entryAt(state: SearchState, before: readonly number[], key?: string): StackEntry {
    const { choices, machines } = this.searchProblem;
    const { slot, holds, since, until } = state;
    const machine = until.indexOf(slot);
    const { bank, type } = machines[machine];
    const moves: Move[] = [];
    const own = holds[machine];
    const add = (choice: number, length: number, held: number): void => {
      moves.push({ choice, length, rank: this.rank(state, bank, choice, length, held) });
    };
    add(own, 1, slot - since[machine]);
    choices.forEach(({ window, leads }, choice) => {
      const held = choice === own ? slot - since[machine] : 0;
      const isTaken = (other: SearchProblem['machines'][number], at: number): boolean =>
        other.bank === bank && (holds[at] === choice || before[at] === choice);
      if (window.type !== type || (choice !== own && machines.some(isTaken))) return;
      for (const lead of leads)
        if (lead - held > (choice === own ? 1 : 0)) add(choice, lead - held, held);
    });
    return { state, machine, before, key, moves: moves.sort((a, b) => b.rank - a.rank) };
  }

  /**
   * Lower is tried sooner: the slack of the most pressing requirement that the move would serve.
   */
  private rank(
    state: SearchState,
    bank: number,
    choice: number,
    length: number,
    held: number,
  ): number {
    const { requirements, choices, reserved, machines } = this.searchProblem;
    const { slot, due, holds, since, until } = state;
    const IDLE = 1e12;
    if (choice < 0) return IDLE;
    if (
      reserved.some(
        (seat) =>
          seat.choice === choice && seat.bank === bank && seat.from <= slot && slot < seat.to,
      )
    )
      return -IDLE + length;
    let [least, served] = [IDLE, 0];
    for (const requirement of choices[choice].requirements) {
      const { leads, period, nodesNeeded } = requirements[requirement];
      if (held + length < leads[choice]) continue;
      let slack = due[requirement] - slot - Math.max(0, leads[choice] - held - 1);
      for (let machine = 0; machine < machines.length; machine++) {
        const lead = leads[holds[machine]];
        if (until[machine] === slot || !(lead > 0) || until[machine] - since[machine] < lead)
          continue;
        // A look under way puts a requirement off, unless it is waiting for this node to join it.
        if (nodesNeeded === 1) slack = Math.max(slack, until[machine] - 1 + period - slot);
        else if (holds[machine] === choice && since[machine] === slot) slack = -1;
      }
      least = Math.min(least, slack * this.scales[requirement]);
      served++;
    }
    return least - 1e-6 * served;
  }
}

/** The states in which a slot begins. */
function pathOf(stack: readonly StackEntry[]): SearchState[] {
  return stack.filter(({ key }) => key !== undefined).map(({ state }) => state);
}

/** Between two states, every machine held what the later one has from before it. */
function rowsOf(path: readonly SearchState[], end: number): number[][] {
  const rows: number[][] = [];
  for (const { slot, holds } of path) while (rows.length < Math.min(slot, end)) rows.push(holds);
  return rows;
}
