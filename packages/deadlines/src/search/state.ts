import { largest, smallest } from '../collections.js';
import type { SearchProblem } from './problem.js';

/** A node of the search: the slot, each requirement's due slot, and each machine's stay. */
export class SearchState {
  constructor(
    public slot: number,
    readonly due: number[],
    readonly holds: number[],
    readonly since: number[],
    /** The first slot in which each machine is free to choose again. */
    readonly until: number[],
  ) {}

  static first({ requirements, machines }: SearchProblem): SearchState {
    return new SearchState(
      0,
      requirements.map(({ due }) => due),
      machines.map(({ holds }) => holds),
      machines.map(({ since }) => since),
      machines.map(() => 0),
    );
  }

  copy(): SearchState {
    return new SearchState(
      this.slot,
      this.due.slice(),
      this.holds.slice(),
      this.since.slice(),
      this.until.slice(),
    );
  }
}

/** How states follow from one another. */
export class Transitions {
  /** The slots in which a user request starts or ends. After the last, time no longer matters. */
  private readonly changes: number[];
  private readonly firstHit: number[];

  constructor(private readonly searchProblem: SearchProblem) {
    const ends = searchProblem.reserved.flatMap(({ from, to }) => [from, to]);
    this.changes = [...new Set([0, ...ends.filter(Number.isFinite)])].sort((a, b) => a - b);
    this.firstHit = searchProblem.requirements.map(() => 0);
  }

  /** Since when a choice has been held on as many nodes as a requirement asks, or Infinity. */
  heldSince({ holds, since }: SearchState, choice: number, nodesNeeded: number): number {
    let [count, earliest, latest] = [0, Infinity, -Infinity];
    for (let machine = 0; machine < holds.length; machine++) {
      if (holds[machine] !== choice) continue;
      count++;
      earliest = Math.min(earliest, since[machine]);
      latest = Math.max(latest, since[machine]);
    }
    return nodesNeeded === 1 ? earliest : count === nodesNeeded ? latest : Infinity;
  }

  /**
   * Plays on until some machine is free. False if a deadline or a user request is missed on the
   * way.
   */
  play(state: SearchState): boolean {
    const { requirements, choices, machines, reserved } = this.searchProblem;
    const { due, holds, until } = state;
    const { firstHit } = this;
    for (const free = smallest(until); state.slot < free;) {
      const { slot } = state;
      const next = Math.min(free, this.changes.find((change) => change > slot) ?? Infinity);
      for (const { choice, bank, from, to } of reserved) {
        if (slot < from || slot >= to) continue;
        if (!machines.some((machine, at) => machine.bank === bank && holds[at] === choice))
          return false;
      }
      firstHit.fill(Infinity);
      for (const choice of holds) {
        if (choice < 0) continue;
        for (const requirement of choices[choice].requirements) {
          const { nodesNeeded, leads } = requirements[requirement];
          const first = this.heldSince(state, choice, nodesNeeded) + leads[choice] - 1;
          firstHit[requirement] = Math.min(firstHit[requirement], first);
        }
      }
      for (let requirement = 0; requirement < due.length; requirement++) {
        if (firstHit[requirement] < next && firstHit[requirement] <= due[requirement])
          due[requirement] = Math.max(
            due[requirement],
            next - 1 + requirements[requirement].period,
          );
        if (due[requirement] < next) return false;
      }
      state.slot = next;
    }
    return true;
  }

  /** The same for two states exactly when the same futures are open to both. */
  key(state: SearchState): string {
    const slacks: number[] = [];
    for (const last of state.due) slacks.push((last - state.slot) >>> 16, last - state.slot);
    return String.fromCharCode(...slacks) + this.machinesKey(state);
  }

  /**
   * The same without the due slots. With leads of 1, it does not matter what a free machine holds.
   */
  machinesKey({ slot, holds, since, until }: SearchState): string {
    const { choices, machines } = this.searchProblem;
    const stays = holds.map((choice, machine) => {
      const held =
        choice < 0 ? 0 : Math.min(slot - since[machine], (choices[choice].leads.at(-1) ?? 1) - 1);
      const left = until[machine] - slot;
      return String.fromCharCode(
        machines[machine].bank,
        held + left > 0 ? choice + 1 : 0,
        held,
        left,
      );
    });
    const time = Math.min(slot, largest(this.changes));
    return String.fromCharCode(time >>> 16, time) + stays.sort().join('');
  }
}
