// rtl_tcp acknowledges nothing, so two things are measured before its samples are used: whether it
// has taken the sample rate, and how old its samples are when they arrive. Both are read from the
// origins of blocks: when each arrived, less the time that all samples up to it should have taken.
import type { Stream } from '../reception/connection.js';
import { DRIFT } from '../reception/sample-clock.js';

/** What the server takes to obey, beside a command's way there. */
const COMMAND_MS = 10;
/** The highest rate of an RTL-SDR. */
const FASTEST_RATE = 3_200_000;

/**
 * A rate is confirmed after the first time at the earliest, by which a server has also worked
 * through its settings. A steady stream is refuted after the second. A ragged one may be a backlog
 * that grows or clears, so it is confirmed more loosely after the third, and refuted after the last.
 */
const MEASURE_MS = {
  confirm: 1000,
  refuteSteady: 3000,
  confirmRagged: 10_000,
  refuteRagged: 30_000,
};
/** Shares of the rate. Those that radios offer are at least 2% apart. */
const [SAME_RATE, OTHER_RATE] = [0.0075, 0.015];
/** In a steady stream, most blocks arrive within this time of a straight line. */
const STEADY_MS = 10;

/** Samples that may be older than this on arrival have their age measured. */
const TOLERATED_DOUBT_MS = 40;
const PROBE_MS = 400;
/** A header that takes longer than this has waited in the server. */
const SLOWEST_LINK_MS = 1000;
/** Every server has these. */
const [SLOW_RATE, FAST_RATE] = [1_024_000, 2_400_000];
/** A block is on the ramp if it is this share of the step from both of its ends. */
const RAMP_MARGIN = 0.15;
/** The promptest of so many blocks stands for the present. */
const RECENT_BLOCKS = 3;

interface Arrival {
  readonly time: number;
  /** How long the samples up to it last, at the rate that was asked for. */
  readonly durationMs: number;
  readonly origin: number;
}

interface Probe {
  readonly rate: number;
  readonly start: number;
  readonly originBefore: number;
  end?: number;
}

/** When the connection was begun, when the server's host answered, and when the header came. */
interface Handshake {
  readonly dialled: number;
  readonly reached: number;
  readonly greeted: number;
}

interface Actions {
  setRate(rate: number): void;
  /** Is called once, if the first chance of a verdict has given none. */
  prolong(): void;
}

/** A stream that starts after the last block, or the rate that the server really has. */
export type Verdict = Omit<Stream, 'format'> | { readonly otherRate: number };

/** By how much the count can get ahead while the dongle still runs at an earlier client's rate. */
export function headStartMs(sampleRate: number, atOtherRateMs: number): number {
  return atOtherRateMs * Math.max(0, FASTEST_RATE / sampleRate - 1);
}

function promptestOf(arrivals: readonly Arrival[]): Arrival {
  return arrivals.reduce((best, one) => (one.origin < best.origin ? one : best));
}

function slopeOf(a: Arrival, b: Arrival): number {
  return (b.origin - a.origin) / (b.durationMs - a.durationMs);
}

/** It reads no clock: times are given to it, in milliseconds on a steady one. */
export class StreamCheck {
  private arrivals: Arrival[] = [];
  private probe?: Probe;
  private isProlonged = false;

  constructor(
    private readonly sampleRate: number,
    private readonly handshake: Handshake,
    private readonly actions: Actions,
  ) {}

  /** Notes that a block has ended, and `count` samples in all have come by `now`. */
  observe(count: number, now: number): Verdict | undefined {
    const durationMs = (1000 * count) / this.sampleRate;
    const last = { time: now, durationMs, origin: now - durationMs };
    this.arrivals.push(last);
    if (this.probe) return this.followProbe(this.probe, last);
    const elapsed = now - this.arrivals[0].time;
    if (elapsed < MEASURE_MS.confirm || this.arrivals.length < 4) return undefined;
    const verdict = this.judge(last, elapsed);
    if (!verdict && !this.isProlonged) this.actions.prolong();
    this.isProlonged = true;
    return verdict;
  }

  private judge(last: Arrival, elapsed: number): Verdict | undefined {
    const slope = this.measureSlope(elapsed);
    if (slope === undefined) return undefined;
    if (Math.abs(slope) > OTHER_RATE) return { otherRate: this.sampleRate / (1 + slope) };
    const { dialled, greeted } = this.handshake;
    const origin = promptestOf(this.arrivals.slice(-Math.ceil(this.arrivals.length / 2))).origin;
    const bound = this.boundFrom(dialled);
    if (origin - bound - this.unavoidableMs <= TOLERATED_DOUBT_MS)
      return this.streamAfter(last, Math.min(origin, bound), greeted - dialled);

    const rate = this.sampleRate > 1.8 * SLOW_RATE ? SLOW_RATE : FAST_RATE;
    this.probe = { rate, start: last.time, originBefore: origin };
    this.arrivals = [];
    this.actions.setRate(rate);
    return undefined;
  }

  private get unavoidableMs(): number {
    return headStartMs(this.sampleRate, 2 * COMMAND_MS);
  }

  /** The earliest origin, if sampling began no earlier than `start`. */
  private boundFrom(start: number): number {
    return start - headStartMs(this.sampleRate, this.handshake.greeted - start + COMMAND_MS);
  }

  /**
   * By what share the blocks take longer than they should, once that is plain. The first quarter is
   * passed over, and the promptest block of each other quarter stands for it.
   */
  private measureSlope(elapsed: number): number | undefined {
    const { arrivals } = this;
    const quarters = [1, 2, 3].map((quarter) =>
      arrivals.filter(
        ({ time }) => Math.ceil((4 * (time - arrivals[0].time)) / elapsed) - 1 === quarter,
      ),
    );
    if (quarters.some(({ length }) => length === 0)) return undefined;
    const [a, b, c] = quarters.map(promptestOf);
    const origins = [a.origin, b.origin, c.origin];
    const drift = (Math.max(...origins) - Math.min(...origins)) / (elapsed / 2);
    if (drift < (elapsed < MEASURE_MS.confirmRagged ? SAME_RATE : OTHER_RATE)) return 0;
    if (elapsed < MEASURE_MS.refuteSteady) return undefined;

    const slope = slopeOf(a, c);
    const isOnLine = ({ origin, durationMs }: Arrival): boolean =>
      Math.abs(origin - a.origin - slope * (durationMs - a.durationMs)) < STEADY_MS;
    if (quarters.every((blocks) => blocks.filter(isOnLine).length > blocks.length / 2))
      return slope;
    const halvesAgree = Math.abs(slopeOf(a, b) - slopeOf(b, c)) < Math.abs(slope) / 4;
    return elapsed >= MEASURE_MS.refuteRagged && halvesAgree ? slope : undefined;
  }

  /**
   * A server that was slow to accept or to start its radio sends fresh samples late, and a slow link
   * brings old ones. To tell which, the rate is changed for a moment. That makes a ramp in the
   * origins, and the ramp arrives as long after the commands as the samples are old.
   */
  private followProbe(probe: Probe, last: Arrival): Verdict | undefined {
    const { start, end, originBefore } = probe;
    if (end === undefined) {
      if (last.time - start < PROBE_MS) return undefined;
      probe.end = last.time;
      this.actions.setRate(this.sampleRate);
      return undefined;
    }
    const recent = this.arrivals.filter(({ time }) => time > end).slice(-RECENT_BLOCKS - 1);
    if (recent.length <= RECENT_BLOCKS) return undefined;
    const { dialled, reached, greeted } = this.handshake;
    const roundTripMs = reached - dialled;
    const oldestMs = originBefore - this.boundFrom(dialled);
    const origin = promptestOf(recent.slice(1)).origin;
    const step = origin - originBefore;
    const expected = (end - start) * (1 - probe.rate / this.sampleRate);
    const isOver = recent.every(
      (one) => Math.abs((one.origin - originBefore) / expected - 1) < RAMP_MARGIN,
    );
    // A block that was held up on its way gives too short an age, so the longest counts.
    const ages = this.arrivals.flatMap((one) => {
      const share = (one.origin - originBefore) / step;
      const isOnRamp = share > RAMP_MARGIN && share < 1 - RAMP_MARGIN;
      return isOnRamp ? Math.max(0, one.time - start - share * (end - start)) : [];
    });
    if (isOver && ages.length > 0)
      return this.streamAfter(last, origin - Math.min(oldestMs, Math.max(...ages)), roundTripMs);
    const patienceMs = originBefore - this.boundFrom(Math.max(dialled, greeted - SLOWEST_LINK_MS));
    if (recent[0].time - end < patienceMs + PROBE_MS) return undefined;
    // There is no telling. A late header is then put down to the server, and the rest to the link.
    const bound = this.boundFrom(greeted - roundTripMs) + Math.min(0, step);
    return this.streamAfter(last, Math.min(origin, bound), roundTripMs);
  }

  private streamAfter(last: Arrival, earliestOrigin: number, roundTripMs: number): Verdict {
    const driftMs = DRIFT * (last.time - this.handshake.greeted);
    return {
      earliestOrigin: earliestOrigin - driftMs + last.durationMs,
      unavoidableDoubtMs: this.unavoidableMs,
      commandMs: roundTripMs + COMMAND_MS,
    };
  }
}
