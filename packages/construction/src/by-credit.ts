// The balanced construction. In each slot a block earns its share as credit, and pays 1 when it is
// placed; credit carries over between plans, so even the smallest share is honoured in time. A slot
// is filled greedily by
//
//   credit + a bonus for its most overdue goal - a penalty for what the slot already sees + jitter
//
// The jitter keeps looks from falling in step with a periodic emitter. Where a retune or a dwell
// costs time, a block is placed for a whole stay, and its credit counts in stays.
import { transpose, pickRows, type SparseMatrix } from '@tuneplan/blocks';
import FlatQueue from 'flatqueue';
import type { ConstructionProblem, Placement } from './problem.js';
import { SlotFiller } from './slot-filler.js';

const TUNING = {
  /** Credit is bounded both ways, so that nothing is saved up for a burst. */
  mostCredit: 3,
  /** In credits: for each usual interval overdue, for seeing nothing new, and at most at random. */
  overdueBonus: 3,
  overlapPenalty: 20,
  jitter: 0.25,
  /** In credits, for a block that needs no retune, where that costs a slot or more. */
  stayingBonus: 0.6,
  /** With time to spare, a block gets half its bonus if this many of its goals are due. */
  goodCompany: 20,
  /** A track that needs every node counts as this many of them. */
  trackWeight: 5,
  /** Jitter only swaps neighbouring slots. An offset that is held shifts a block's whole rhythm. */
  offset: 1,
  slotsPerOffset: 10,
  jitterShifts: 256,
  /** Blocks enter the queue in tiers, this far below the last slot's lowest score: few are needed. */
  tierDepths: [0.1, 0.4, 1.2, Infinity],
} as const;

/**
 * Gives the blocks of each slot, so that in time each is placed as often as its share says, and no
 * goal waits long. It suits the shares of any allocator, and updates `problem.memory`.
 */
export function constructByCredit(problem: ConstructionProblem): Placement[][] {
  return new CreditConstruction(problem).run();
}

class CreditConstruction {
  private readonly filler: SlotFiller;
  /** For blocks that have found no room in this slot, the longest lead that is still worth trying. */
  private readonly longestLeads = new Map<number, number>();
  /** Holds a position in `inUse`, or the complement of a block that has no share. */
  private readonly queue = new FlatQueue<number>();
  /** The blocks with a share, type by type, and where each type's start. */
  private readonly inUse: Int32Array;
  private readonly typeStarts: Int32Array;
  /** For each goal, the positions in `inUse` of the blocks that see it. */
  private readonly blocksByGoal: SparseMatrix;
  /** For each position in `inUse`, in this slot: its credit with jitter, and the most it can score. */
  private readonly baseScore: Float64Array;
  private readonly scoreUpperBound: Float64Array;
  /** Drawn once a plan. Each slot reads it from a random place, which is as good and quicker. */
  private readonly jitter: Float64Array;
  /** Where the offsets are read from it. */
  private offsetShift = 0;
  /** For each type, the score of the last block that it placed. */
  private readonly lastScore: Float64Array;
  /** For each goal, the part of its bonus that an all-node block gets. A sub-survey needs one node. */
  private readonly allNodePart: Float64Array;

  constructor(private readonly problem: ConstructionProblem) {
    const { blocks, shares, rates, memory, random } = problem;
    const types = blocks.problem.system.receiverTypes;
    this.filler = new SlotFiller(problem, (block) => {
      memory.credit[block] = Math.max(
        -TUNING.mostCredit * this.stayOf(block),
        memory.credit[block] - 1,
      );
    });
    this.allNodePart = new Float64Array(rates.length);
    blocks.problem.goals.forEach(({ kind }, goal) => {
      this.allNodePart[goal] = kind === 'track' ? 1 : 1 / blocks.problem.system.nodes;
    });
    const byType = types.map((): number[] => []);
    for (let block = 0; block < blocks.count; block++) {
      if (shares[block] > 0) byType[blocks.type[block]].push(block);
      else memory.credit[block] = 0;
    }
    const inUse = ([] as number[]).concat(...byType);
    this.inUse = new Int32Array(inUse);
    this.typeStarts = new Int32Array(types.length + 1);
    byType.forEach(
      ({ length }, type) => (this.typeStarts[type + 1] = this.typeStarts[type] + length),
    );
    this.blocksByGoal = transpose(pickRows(blocks.sees, inUse), rates.length);
    this.scoreUpperBound = new Float64Array(inUse.length);
    this.baseScore = new Float64Array(inUse.length);
    this.jitter = new Float64Array(inUse.length + TUNING.jitterShifts);
    for (let at = 0; at < this.jitter.length; at++) this.jitter[at] = random.fraction();
    this.lastScore = new Float64Array(types.length);
  }

  run(): Placement[][] {
    const { filler } = this;
    const types = this.lastScore.length;
    const slots = this.problem.reservations.map((_, slot) => {
      filler.startSlot();
      this.earnCredit(slot);
      // Where types see the same goals, the first to choose has an edge, so they take turns.
      for (let turn = 0; turn < types; turn++) this.chooseBlocks((slot + turn) % types, slot);
      return filler.endSlot();
    });
    filler.save();
    return slots;
  }

  private stayOf(block: number): number {
    return this.filler.lengths?.blockStay[block] ?? 1;
  }

  private stayingBonus(block: number): number {
    const { blocks, retuneCosts } = this.problem;
    if (retuneCosts === undefined || !this.filler.isTuned(block)) return 0;
    return TUNING.stayingBonus * Math.min(1, retuneCosts.settling[blocks.type[block]]);
  }

  private earnCredit(slot: number): void {
    const { baseScore, scoreUpperBound, jitter } = this;
    const { shares, random } = this.problem;
    const { credit } = this.problem.memory;
    if (slot % TUNING.slotsPerOffset === 0) this.offsetShift = random.below(TUNING.jitterShifts);
    const { inUse, offsetShift } = this;
    const shift = random.below(TUNING.jitterShifts);
    const { allNodes, type } = this.problem.blocks;
    const { lengths } = this.filler;
    for (let at = 0; at < inUse.length; at++) {
      const block = inUse[at];
      const stay = lengths === undefined ? 1 : lengths.blockStay[block];
      const earned = credit[block] + shares[block];
      const capped = earned < TUNING.mostCredit * stay ? earned : TUNING.mostCredit * stay;
      credit[block] = capped;
      let score =
        (lengths === undefined ? capped : capped / stay) +
        TUNING.jitter * jitter[shift + at] +
        TUNING.offset * jitter[offsetShift + at];
      if (lengths !== undefined)
        score = score * (1 - lengths.laziness[type[block]]) + this.stayingBonus(block);
      scoreUpperBound[at] = baseScore[at] = score;
    }
    const { deadline, pace } = this.filler.urgency;
    const { starts, entries } = this.blocksByGoal;
    for (let goal = 0; goal < deadline.length; goal++) {
      if (slot <= deadline[goal]) continue;
      const bonus = TUNING.overdueBonus * (slot - deadline[goal]) * pace[goal];
      const allNodeBonus = bonus * this.allNodePart[goal];
      for (let at = starts[goal], end = starts[goal + 1]; at < end; at++) {
        const position = entries[at];
        const most = baseScore[position] + (allNodes[inUse[position]] ? allNodeBonus : bonus);
        if (most > scoreUpperBound[position]) scoreUpperBound[position] = most;
      }
    }
  }

  /** A score only falls as a slot fills, so one that still tops the queue is the best there is. */
  private chooseBlocks(type: number, slot: number): void {
    const { queue, filler, longestLeads } = this;
    const isTimed = this.problem.retuneCosts !== undefined;
    if (isTimed) longestLeads.clear();
    filler.startType(type);
    // Blocks whose upper bound is under the cutoff are not queued yet.
    let cutoff = Infinity;
    let tier = 0;
    queue.clear();
    const reference = this.lastScore[type];
    while (filler.receiversLeft > 0) {
      const best = -(queue.peekValue() ?? Infinity);
      if (best < cutoff || queue.length === 0) {
        if (tier > TUNING.tierDepths.length) break;
        // When no block in use can add anything, one without a share is better than nothing.
        const lastResort = tier === TUNING.tierDepths.length;
        const lower = lastResort ? -Infinity : reference - TUNING.tierDepths[tier];
        if (lastResort) this.enqueueUnused(type);
        else this.enqueue(type, lower, cutoff);
        cutoff = lower;
        tier++;
        continue;
      }
      const item = queue.pop() as number;
      const block = item < 0 ? ~item : this.inUse[item];
      if (!isTimed && !filler.fits(block)) continue;
      const longestLead = isTimed ? (longestLeads.get(block) ?? Infinity) : Infinity;
      const baseScore = item < 0 ? this.stayingBonus(block) : this.baseScore[item];
      const score = this.score(block, baseScore, slot, longestLead);
      if (score === -Infinity) continue;
      if (score < best - 1e-9) {
        queue.push(item, -score);
        continue;
      }
      const shorterLead = filler.place(block, longestLead);
      if (shorterLead === undefined) this.lastScore[type] = score;
      else if (shorterLead > 0) {
        longestLeads.set(block, shorterLead);
        queue.push(item, -score);
      }
    }
    filler.endType();
  }

  /** Queues a type's blocks in use whose upper bound is from `least` up to `below`. */
  private enqueue(type: number, least: number, below: number): void {
    const { scoreUpperBound, queue } = this;
    for (let at = this.typeStarts[type], end = this.typeStarts[type + 1]; at < end; at++) {
      const most = scoreUpperBound[at];
      if (most >= least && most < below) queue.push(at, -most);
    }
  }

  private enqueueUnused(type: number): void {
    const { blocks, shares } = this.problem;
    for (let block = 0; block < blocks.count; block++) {
      if (blocks.type[block] === type && !(shares[block] > 0))
        this.queue.push(~block, -this.stayingBonus(block));
    }
  }

  /** -Infinity for a block that would see nothing new. */
  private score(block: number, baseScore: number, slot: number, longestLead: number): number {
    const { urgency, lengths } = this.filler;
    const { servedIn, deadline, pace, worth } = urgency;
    const { blocks, retuneCosts } = this.problem;
    const { starts, entries } = blocks.sees;
    const allNodes = blocks.allNodes[block];
    const leads = longestLead < Infinity ? retuneCosts?.leads[blocks.type[block]] : undefined;
    let wasted = 0;
    let gained = 0;
    let overdue = -1;
    // How much else is nearly due. A block that would retune for one goal alone can wait a little.
    let company = 0;
    const laziness = lengths?.laziness[blocks.type[block]] ?? 0;
    for (let at = starts[block], end = starts[block + 1]; at < end; at++) {
      const goal = entries[at];
      if (leads !== undefined && leads[goal] > longestLead) continue;
      if (servedIn[goal] === slot) {
        wasted += worth[goal];
      } else {
        gained += worth[goal];
        if (laziness > 0) {
          const part = !allNodes
            ? 1
            : this.allNodePart[goal] < 1
              ? this.allNodePart[goal]
              : TUNING.trackWeight;
          company += part * urgency.ripeness(goal, slot) ** 2;
        }
        const late = slot > deadline[goal] ? (slot - deadline[goal]) * pace[goal] : 0;
        overdue = Math.max(overdue, allNodes ? late * this.allNodePart[goal] : late);
      }
    }
    if (overdue < 0) return -Infinity;
    const overlap = wasted > 0 ? wasted / (wasted + gained) : 0;
    const eagerness = 1 - (laziness * TUNING.goodCompany) / (TUNING.goodCompany + company);
    return baseScore + TUNING.overdueBonus * overdue * eagerness - TUNING.overlapPenalty * overlap;
  }
}
