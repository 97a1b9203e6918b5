import { invert, type Lists } from './lists.js';

/** Finds the lists that hold every one of some goals. */
export class SupersetIndex {
  private readonly holders: Lists;
  /** Two words a list, with a bit set for each goal. Most lists are ruled out by these alone. */
  private readonly signatures: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;

  /** Only lists of the same `group` answer a query. */
  constructor(
    private readonly lists: Lists,
    private readonly groups: ArrayLike<number>,
    goalCount: number,
  ) {
    this.holders = invert(lists, goalCount);
    this.marks = new Int32Array(goalCount);
    const { starts, entries } = lists;
    this.signatures = new Int32Array(2 * groups.length);
    for (let list = 0; list < groups.length; list++) {
      let [evenBits, oddBits] = [0, 0];
      for (let at = starts[list], end = starts[list + 1]; at < end; at++) {
        if (entries[at] & 32) oddBits |= 1 << entries[at];
        else evenBits |= 1 << entries[at];
      }
      this.signatures[2 * list] = evenBits;
      this.signatures[2 * list + 1] = oddBits;
    }
  }

  /** Another list of its group that holds more than this one, or the same and comes first; or -1. */
  better(list: number): number {
    const { starts, entries } = this.lists;
    return this.search(entries, starts[list], starts[list + 1], this.groups[list], list);
  }

  /** The shortest list of `group` that holds all of these goals, or -1. */
  smallest(goals: Int32Array, count: number, group: number): number {
    return this.search(goals, 0, count, group, -1);
  }

  /** With `self`, the first list that makes it redundant. Without, the shortest superset. */
  private search(goals: Int32Array, from: number, to: number, group: number, self: number): number {
    const { holders, signatures, marks, groups } = this;
    const { starts, entries } = this.lists;
    const mark = ++this.mark;
    let [evenBits, oddBits] = [0, 0];
    let rarest = -1;
    let fewest = Infinity;
    for (let at = from; at < to; at++) {
      const goal = goals[at];
      marks[goal] = mark;
      if (goal & 32) oddBits |= 1 << goal;
      else evenBits |= 1 << goal;
      const count = holders.starts[goal + 1] - holders.starts[goal];
      if (count < fewest) {
        fewest = count;
        rarest = goal;
      }
    }
    if (rarest < 0) return -1;

    let found = -1;
    let leastSurplus = Infinity;
    for (let next = holders.starts[rarest]; next < holders.starts[rarest + 1]; next++) {
      const list = holders.entries[next];
      if ((evenBits & ~signatures[2 * list]) | (oddBits & ~signatures[2 * list + 1])) continue;
      const surplus = starts[list + 1] - starts[list] - (to - from);
      if (groups[list] !== group || surplus >= leastSurplus) continue;
      if (surplus === 0 && self >= 0 && list >= self) continue;
      let strangers = 0;
      for (let at = starts[list], end = starts[list + 1]; at < end && strangers <= surplus; at++) {
        if (marks[entries[at]] !== mark) strangers++;
      }
      if (strangers > surplus) continue;
      if (self >= 0 || surplus === 0) return list;
      found = list;
      leastSurplus = surplus;
    }
    return found;
  }
}

/** Blocks compete only with those of their receiver type and node need. */
export function groupOf(type: number, allNodes: number): number {
  return 2 * type + allNodes;
}
