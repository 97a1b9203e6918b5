// A sample is true for a stay if the earliest that it can have been taken is after the receiver had
// settled, and the latest is before the next retune was sent. Every other sample is dropped.
import type { SampleConsumer, Stay } from '../receive/samples.js';
import { BLOCK_SAMPLES, leastSettleMs } from '../settle.js';
import { DRIFT, SampleClock } from './sample-clock.js';

/** A backlog comes in a burst, whose end can vouch for its start. A block waits so long for that. */
const BURST_MS = 250;
/** The doubt is judged by the promptest of this many blocks. */
const RECENT_BLOCKS = 3;
/** A block that is this much overdue shows that something stood still. */
const STALL_MS = 20;
/** After so long TCP sends again, at intervals that double. */
const RETRANSMISSION_MS = 200;

interface Block {
  /** How many samples of the connection came before it. */
  readonly first: number;
  readonly data: Uint8Array;
  readonly arrival: number;
  latestOrigin: number;
}

interface StayTiming {
  readonly settleMs: number;
  /** How many true samples are wanted at least. */
  readonly neededMs: number;
  /** Whether no sample is true until the retune has been acknowledged. */
  readonly awaitsReply?: boolean;
}

interface OpenStay extends StayTiming {
  readonly stay: Stay;
  readonly enteredAt: number;
  settledAt: number;
  awaitsReply: boolean;
  leftAt: number;
  delivered: number;
}

/**
 * Sorts the bytes of one connection into stays. It reads no clock: times are given to it, in
 * milliseconds on a steady clock, and the times of its runs are on that clock too.
 */
export class Attribution {
  private readonly clock: SampleClock;
  /** Those that may still get samples, the oldest first. */
  private readonly stays: OpenStay[] = [];
  private readonly undecided: Block[] = [];
  private readonly recentOrigins: number[] = [];
  private filling: Uint8Array;
  private spare?: Uint8Array;
  private filledBytes = 0;
  /** Samples in whole blocks so far. */
  private received = 0;
  /** Every sample before this one has been delivered or dropped. */
  private decided = 0;
  private lastArrival?: number;

  /** @param earliestOrigin No sample n was taken before this time plus n / rate. */
  constructor(
    private readonly sampleRate: number,
    earliestOrigin: number,
    private readonly consumer: SampleConsumer,
    private readonly sampleBytes = 2,
  ) {
    this.filling = new Uint8Array(sampleBytes * BLOCK_SAMPLES);
    this.clock = new SampleClock(sampleRate, earliestOrigin);
  }

  /** How far apart the bounds on a sample's time have been of late: what each stay loses. */
  get doubtMs(): number {
    if (this.recentOrigins.length === 0) return 0;
    return Math.max(0, Math.min(...this.recentOrigins) - this.clock.earliestOrigin);
  }

  /** From when the samples of the present stay are true. A stall puts it off. */
  get settledAt(): number {
    const open = this.stays.at(-1);
    return open?.awaitsReply ? Infinity : (open?.settledAt ?? -Infinity);
  }

  /** The least doubt that the next block can have, since it has not come by `now`. */
  overdueMs(now: number): number {
    return now - this.clock.earliestOrigin - this.clock.durationOf(this.received + BLOCK_SAMPLES);
  }

  /** Begins a stay. Call it after the retune is sent. */
  enter(stay: Stay, now: number, timing: StayTiming): void {
    const { settleMs, neededMs, awaitsReply = false } = timing;
    this.stays.push({
      stay,
      enteredAt: now,
      settleMs,
      settledAt: now + settleMs,
      neededMs,
      awaitsReply,
      leftAt: Infinity,
      delivered: 0,
    });
  }

  /** The server has said that the stay's retune is done. */
  acknowledge(stay: Stay, now: number): void {
    const open = this.stays.at(-1);
    if (open?.stay !== stay) return;
    open.awaitsReply = false;
    open.settledAt = Math.max(open.settledAt, now + leastSettleMs(this.sampleRate));
  }

  /** Ends the stay, if there is one. Call it before the retune is sent. */
  leave(now: number): void {
    const last = this.stays.at(-1);
    if (last === undefined) return;
    last.leftAt = Math.min(last.leftAt, now);
    if (last.leftAt <= this.settledAt) this.stays.pop();
  }

  /** Takes the next bytes, which may end inside a sample. */
  receive(bytes: Uint8Array, now: number): void {
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + this.filling.length - this.filledBytes);
      this.filling.set(part, this.filledBytes);
      this.filledBytes += part.length;
      at += part.length;
      if (this.filledBytes === this.filling.length) this.completeBlock(now);
    }
    this.decide(now);
  }

  /** The connection is over: delivers what is sure, and ends the stays. */
  close(): void {
    this.decide(Infinity);
    while (this.stays.length > 0) this.endOldestStay();
  }

  private completeBlock(now: number): void {
    const first = this.received;
    this.received += BLOCK_SAMPLES;
    this.allowForStall(now);
    const latestOrigin = this.clock.observe(this.received, now);
    this.undecided.push({ first, data: this.filling, arrival: now, latestOrigin: Infinity });
    for (const block of this.undecided) {
      const driftMs = DRIFT * this.clock.durationOf(this.received - block.first);
      block.latestOrigin = Math.min(block.latestOrigin, latestOrigin + driftMs);
    }
    if (this.recentOrigins.push(latestOrigin) > RECENT_BLOCKS) this.recentOrigins.shift();
    this.filling = this.spare ?? new Uint8Array(this.filling.length);
    this.spare = undefined;
    this.filledBytes = 0;
  }

  /**
   * What holds samples up may hold a retune up too. Only a block that was completed after the retune
   * was sent shows that the server has run since, for an earlier one may have been on its way.
   */
  private allowForStall(now: number): void {
    const since = this.lastArrival ?? this.clock.earliestOrigin;
    this.lastArrival = now;
    const blockMs = this.clock.durationOf(BLOCK_SAMPLES);
    const stallMs = now - since - blockMs;
    const completed = this.clock.earliestOrigin + this.clock.durationOf(this.received);
    // A long backlog that flows steadily is the server's queue, which commands do not wait in.
    const isQueued = stallMs <= STALL_MS && now - completed > blockMs + STALL_MS;
    for (const open of this.stays) {
      const isFirst = since <= open.enteredAt;
      const isAwaited = completed - blockMs <= open.enteredAt && !isQueued;
      const interruptsSettle = stallMs > STALL_MS && since <= open.enteredAt + open.settleMs;
      if (!isFirst && !isAwaited && !interruptsSettle) continue;
      const waitedMs = now - open.enteredAt;
      // The block that a settle allows for is complete now.
      const lockMs = Math.max(0, open.settleMs - blockMs);
      const resentMs = Math.min(waitedMs, stallMs) > RETRANSMISSION_MS ? waitedMs : 0;
      // A block that comes on time shows no stall, and its own delay is part of the doubt already.
      const heldUpMs = stallMs > STALL_MS ? Infinity : stallMs;
      const settledAt = Math.min(
        now + resentMs + lockMs,
        open.enteredAt + open.settleMs + heldUpMs,
      );
      open.settledAt = Math.max(open.settledAt, settledAt);
    }
  }

  private decide(now: number): void {
    while (this.undecided.length > 0) {
      const [block] = this.undecided;
      const end = block.first + BLOCK_SAMPLES;
      const open = this.stays.at(0);
      const sureEnd = Math.floor(
        this.clock.samplesIn((open?.leftAt ?? Infinity) - block.latestOrigin),
      );
      if (open === undefined || sureEnd >= end) {
        if (open) this.deliver(open, block, end);
        this.decided = end;
        this.spare = block.data;
        this.undecided.shift();
      } else if (this.clock.isPrompt(block.latestOrigin) || now - block.arrival >= BURST_MS) {
        // A server that plays a file or a model may retune a whole block at once. So the block that
        // a retune falls in is cut only for a stay that cannot do without it.
        if (this.clock.durationOf(open.delivered) < open.neededMs)
          this.deliver(open, block, sureEnd);
        this.endOldestStay();
      } else {
        return;
      }
    }
  }

  private deliver(open: OpenStay, block: Block, end: number): void {
    if (open.awaitsReply) return;
    const { earliestOrigin } = this.clock;
    const settled = Math.ceil(this.clock.samplesIn(open.settledAt - earliestOrigin));
    const start = open.delivered > 0 ? this.decided : Math.max(this.decided, settled);
    if (start >= end) return;
    const offset = open.delivered;
    open.delivered += end - start;
    this.decided = end;
    this.consumer.take({
      stay: open.stay,
      time: earliestOrigin + this.clock.durationOf(start),
      offset,
      data: block.data.subarray(
        this.sampleBytes * (start - block.first),
        this.sampleBytes * (end - block.first),
      ),
    });
  }

  private endOldestStay(): void {
    const open = this.stays.shift();
    if (open && open.delivered > 0) this.consumer.endStay?.(open.stay);
  }
}
