// Puts blocks on the receivers of one slot after another. Where a retune or a dwell costs time, a
// block gets a stay that is worth its lead, or nothing. Where it costs none, a stay is one slot.
import { receiversTaken, rowAt, servedRates } from '@tuneplan/blocks';
import { NodeRotation } from './node-rotation.js';
import { ALL_NODES, type ConstructionProblem, type Placement } from './problem.js';
import { StayLengths } from './stay-lengths.js';
import { Stays, type Stay } from './stays.js';
import { Urgency } from './urgency.js';
import { Vacancies } from './vacancies.js';

const TUNING = {
  /** A stay is longer or shorter by up to this share, at random, so that it keeps no rhythm. */
  jitter: 0.3,
  /** A stay starts only if there is room for this share of its hits. */
  leastOfStay: 0.4,
  /** A goal with a rate of 1 that is allotted this much keeps even the only receiver. */
  asGoodAsAlways: 0.98,
} as const;

export class SlotFiller {
  readonly urgency: Urgency;
  readonly lengths?: StayLengths;
  /** The receivers of the present type that no block has taken yet. */
  receiversLeft = 0;
  private readonly stays?: Stays;
  private readonly rotation: NodeRotation;
  private slot = -1;
  private vacancies!: Vacancies;
  private placements: Placement[] = [];
  /** Blocks for one slot on any one node. They choose their nodes last, from what others leave. */
  private unseated: number[] = [];
  /** For each type, the blocks that should never leave their receivers. */
  private readonly standing: number[][];

  constructor(
    private readonly problem: ConstructionProblem,
    private readonly onPlaced: (block: number) => void,
  ) {
    const { blocks, memory, random, retuneCosts } = problem;
    this.lengths = retuneCosts && new StayLengths(problem, retuneCosts);
    this.stays = retuneCosts && new Stays(problem, retuneCosts);
    this.urgency = new Urgency(problem, this.lengths);
    this.rotation = new NodeRotation(blocks, memory.seenFrom, random);
    this.standing = blocks.problem.system.receiverTypes.map(() => []);
    if (this.stays) this.chooseStanding(this.stays);
  }

  /** Starts the next slot, with the stays that go on into it. */
  startSlot(): void {
    const { blocks, reservations } = this.problem;
    const { free, realized } = reservations[++this.slot];
    this.urgency.hit(realized, 0, realized.length, this.slot);
    this.vacancies = new Vacancies(free, blocks.problem.system.nodes);
    this.placements = [];
    for (const stays of this.stays?.current ?? [])
      for (const stay of stays) if (!this.hold(stay)) stay.until = this.slot;
  }

  startType(type: number): void {
    this.receiversLeft = this.vacancies.total[type];
    this.unseated = [];
    for (const block of this.standing[type]) {
      if (this.stays?.current[type].some((stay) => stay.block === block)) continue;
      const lead = this.lengths?.leadOf(block, this.urgency, this.slot, Infinity) ?? 1;
      this.startStay(block, lead, lead + this.problem.reservations.length, true);
    }
  }

  endType(): void {
    this.rotation.place(this.unseated, this.vacancies, this.placements);
  }

  endSlot(): Placement[] {
    this.stays?.advance(this.placements);
    return this.placements;
  }

  save(): void {
    this.urgency.save();
    this.stays?.save();
  }

  /** Whether the block can go on from the last slot with no retune. */
  isTuned(block: number): boolean {
    const { stays } = this;
    return (
      stays !== undefined && this.nodesFor(block).some((node) => stays.heldFor(block, node) > 0)
    );
  }

  /** Whether the present slot has the receivers for it. */
  fits(block: number): boolean {
    const { allNodes, type } = this.problem.blocks;
    const { least, nodes } = this.vacancies;
    return !allNodes[block] || (least[type[block]] > 0 && this.receiversLeft >= nodes);
  }

  /**
   * Places a block for those of its goals whose lead is at most `longestLead`. If there is no room
   * for that, it returns the longest lead that is still worth trying.
   */
  place(block: number, longestLead: number): number | undefined {
    const { blocks, random } = this.problem;
    const lead = this.lengths?.leadOf(block, this.urgency, this.slot, longestLead) ?? 1;
    const length = this.lengths?.of(blocks.type[block], lead) ?? 1;
    if (length > 1) {
      const hits = (length - lead + 1) * (1 + TUNING.jitter * (2 * random.fraction() - 1));
      const slots = lead - 1 + Math.max(1, Math.floor(hits + random.fraction()));
      return this.startStay(block, lead, slots, false) ? undefined : lead - 1;
    }
    if (!this.fits(block)) return 0;
    if (blocks.allNodes[block]) this.seat(block, ALL_NODES);
    else this.unseated.push(block);
    this.receiversLeft -= receiversTaken(blocks, block);
    this.onPlaced(block);
    this.serve(block, 1, 1);
    return undefined;
  }

  private startStay(block: number, lead: number, slots: number, isStanding: boolean): boolean {
    const stays = this.stays as Stays;
    const { slot, vacancies } = this;
    const type = this.problem.blocks.type[block];
    const least = lead - 1 + Math.ceil(TUNING.leastOfStay * (slots - lead + 1));
    const offers = this.nodesFor(block).flatMap((node) => {
      const held = stays.heldFor(block, node);
      // A stay that has settled loses nothing by going on a slot at a time.
      const wanted = held >= lead && !isStanding ? 1 : Math.max(1, slots - held);
      const needs = stays.nodesOf(node).filter((each) => !stays.isSeated(block, each));
      if (needs.length > this.receiversLeft || needs.some((each) => !vacancies.on(type, each)))
        return [];
      const room = stays.room(block, node, wanted);
      if (room < Math.max(1, lead - held)) return [];
      if (held === 0 && room < least && !isStanding && !this.urgency.isPressing(block, slot))
        return [];
      // In order: no retune, the whole stay, and a node with a receiver more than all-node blocks can use.
      const isSpare = node !== ALL_NODES && vacancies.on(type, node) > vacancies.least[type];
      return { node, room, needs, rank: 4 * +(held > 0) + 2 * +(room === wanted) + +isSpare };
    });
    if (offers.length === 0) {
      stays.claim(block, this.nodesFor(block), least);
      return false;
    }
    const best = Math.max(...offers.map(({ rank }) => rank));
    const equals = offers.filter(({ rank }) => rank === best);
    const [first] = equals;
    const node =
      first.node === ALL_NODES || best >= 4 || first.needs.length === 0
        ? first.node
        : this.rotation.choose(
            block,
            vacancies,
            equals.map((offer) => offer.node),
          );
    const { room, needs } = equals.find((offer) => offer.node === node) ?? first;
    const stay = { block, node, until: slot + room };
    stays.start(stay);
    this.receiversLeft -= needs.length;
    return this.hold(stay);
  }

  /** Gives a stay its receivers in the present slot. False if a reservation has taken one. */
  private hold({ block, node, until }: Stay): boolean {
    const stays = this.stays as Stays;
    const type = this.problem.blocks.type[block];
    const nodes = stays.nodesOf(node);
    const needs = nodes.filter((each) => !stays.isSeated(block, each));
    if (needs.some((each) => this.vacancies.on(type, each) === 0)) return false;
    for (const each of needs.length === nodes.length ? [node] : needs) this.seat(block, each);
    if (needs.length > 0) this.onPlaced(block);
    const held = stays.heldFor(block, node);
    this.serve(block, held + 1, held + until - this.slot);
    return true;
  }

  private seat(block: number, node: number): void {
    this.vacancies.take(this.problem.blocks.type[block], node);
    this.placements.push({ block, node });
  }

  /** The block has now been held for `held` slots, of `total`. */
  private serve(block: number, held: number, total: number): void {
    const { blocks, retuneCosts } = this.problem;
    const { starts, entries } = blocks.sees;
    const { urgency, slot } = this;
    if (retuneCosts === undefined)
      return urgency.hit(entries, starts[block], starts[block + 1], slot);
    const leads = retuneCosts.leads[blocks.type[block]];
    for (let at = starts[block]; at < starts[block + 1]; at++) {
      if (leads[entries[at]] <= held) urgency.hit(entries, at, at + 1, slot);
      else if (leads[entries[at]] <= total) urgency.servedIn[entries[at]] = slot;
    }
  }

  private nodesFor(block: number): readonly number[] {
    const stays = this.stays as Stays;
    return this.problem.blocks.allNodes[block] ? [ALL_NODES] : stays.nodesOf(ALL_NODES);
  }

  /**
   * A goal with a rate of 1 loses a lead each time that it is left. So it keeps its receivers,
   * unless that would leave the other goals none.
   */
  private chooseStanding(stays: Stays): void {
    const { blocks, shares, rates, retuneCosts } = this.problem;
    if (!rates.includes(1)) return;
    const served = servedRates(blocks, shares);
    const left = blocks.problem.system.receiverTypes.map(({ perNode }) => Math.min(...perNode));
    const isKept = new Uint8Array(rates.length);
    const preference = (block: number): number => shares[block] + (this.isTuned(block) ? 1 : 0);
    const candidates = [...Array(blocks.count).keys()].filter((block) => preference(block) > 0);
    for (const block of candidates.sort((a, b) => preference(b) - preference(a))) {
      const type = blocks.type[block];
      const goals = rowAt(blocks.sees, block);
      const wants = (goal: number): boolean =>
        rates[goal] === 1 &&
        !isKept[goal] &&
        retuneCosts?.leads[type][goal] !== 1 &&
        (left[type] > 1 || served[goal] >= TUNING.asGoodAsAlways);
      if (!goals.some(wants)) continue;
      this.standing[type].push(block);
      left[type] -= receiversTaken(blocks, block) / stays.nodesOf(ALL_NODES).length;
      for (const goal of goals) isKept[goal] = 1;
    }
  }
}
