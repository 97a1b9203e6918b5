// The dongle behind the server: a clock that fills blocks, and the commands that retune it.
import { sampleRateFault } from '@tuneplan/model/internal';
import { BLOCK_SAMPLES } from '../settle.js';
import { COMMANDS } from './protocol.js';

/** Where a server's samples come from, such as the simulator's `SimulatedRadio`. */
export interface SampleSource {
  /**
   * Fills `into` with `cu8` samples from `startSeconds` on. Times count from the start of the
   * server and never go back. `sinceSeconds` is that of the last retune.
   */
  read(
    into: Uint8Array,
    startSeconds: number,
    tuning: { readonly center: number; readonly sampleRate: number; readonly sinceSeconds: number },
  ): void;
}

export interface TimedCommand {
  readonly id: number;
  readonly value: number;
  /** It arrived between these times. */
  readonly earliest: number;
  readonly latest: number;
}

/** Where a dongle and its driver differ from a perfect one. */
export interface DongleFaults {
  /** How fast the dongle's crystal runs, in parts per million; 0 by default. */
  readonly ppm?: number;
  /** How long a retune takes, on the old centre. Later commands wait for it. 0 by default. */
  readonly retuneMs?: number;
  /** The only sample rate that it has. By default it has those of an RTL-SDR. */
  readonly onlyRate?: number;
  /** A former client has left direct sampling on, so it hears nothing until that is put right. */
  readonly leftDirect?: boolean;
}

/** A centre at which nothing transmits. */
const NOWHERE = -1e9;
/** With direct sampling, the converter reaches this far. */
const DIRECT_REACH = 28_800_000;
const OBEYED: readonly number[] = [
  COMMANDS.frequency,
  COMMANDS.sampleRate,
  COMMANDS.correctionPpm,
  COMMANDS.directSampling,
];

/**
 * Samples are made after their time has passed, so each command waits with its time of arrival.
 * It then changes the very sample that it would have, however late the samples are made.
 *
 * A starved process knows only a span in which a command arrived. Either centre could be the wrong
 * one there, so the span holds noise alone: a busy computer loses signals, but makes no ghosts.
 */
export class Dongle {
  // As rtl_tcp starts. Settings outlast a client.
  private center = 100_000_000;
  private sampleRate: number;
  private isDirect: boolean;
  private correctionPpm = 0;
  private sinceSeconds = -Infinity;

  /** With the times at which they take effect. */
  private commands: TimedCommand[] = [];
  private block = new Uint8Array(2 * BLOCK_SAMPLES);
  private filled = 0;
  /** The time of the next sample. */
  private seconds = 0;

  constructor(
    private readonly source: SampleSource,
    private readonly faults: DongleFaults,
  ) {
    this.sampleRate = faults.onlyRate ?? 2_048_000;
    this.isDirect = faults.leftDirect ?? false;
  }

  /** An RTL2832's driver refuses any rate that its resampler lacks, and keeps the old one. */
  hasRate(rate: number): boolean {
    const { onlyRate } = this.faults;
    return onlyRate ? rate === onlyRate : sampleRateFault('rtl-sdr', rate) === undefined;
  }

  /** Obeys what is waiting, drops the samples before `seconds`, and starts a new block there. */
  skipTo(seconds: number): void {
    while (this.commands.length > 0) this.obeyNext();
    this.filled = 0;
    this.seconds = Math.max(this.seconds, seconds);
  }

  command(command: TimedCommand): void {
    const { id, value, earliest, latest } = command;
    if (!OBEYED.includes(id) || (id === COMMANDS.sampleRate && !this.hasRate(value))) return;
    const callSeconds = id === COMMANDS.frequency ? (this.faults.retuneMs ?? 0) / 1000 : 0;
    const before = this.commands.at(-1) ?? command;
    this.commands.push({
      ...command,
      earliest: Math.max(earliest, before.earliest) + callSeconds,
      latest: Math.max(latest, before.latest) + callSeconds,
    });
  }

  /** When the block will be full, at the present rate. */
  get blockEndSeconds(): number {
    return this.seconds + (BLOCK_SAMPLES - this.filled) / (this.sampleRate * this.crystal);
  }

  /** Works up to `now`, but stops at the end of a block, and then returns it. */
  nextBlock(now: number): { bytes: Uint8Array; endSeconds: number } | undefined {
    while (this.commands[0]?.latest < this.blockEndSeconds) {
      this.fillUpTo(this.commands[0].latest);
      this.obeyNext();
    }
    if (this.blockEndSeconds > now) return undefined;
    this.fillUpTo(Infinity);
    const bytes = this.block;
    [this.block, this.filled] = [new Uint8Array(bytes.length), 0];
    return { bytes, endSeconds: this.seconds };
  }

  /** One crystal drives the tuner and the converter, so both are off by the same share. */
  private get crystal(): number {
    return (1e6 + (this.faults.ppm ?? 0)) / (1e6 + this.correctionPpm);
  }

  private fillUpTo(seconds: number): void {
    const doubtFrom = this.commands[0]?.earliest ?? Infinity;
    const isDeaf = this.isDirect && this.center > DIRECT_REACH;
    this.sample(Math.min(seconds, doubtFrom), isDeaf ? NOWHERE : this.center * this.crystal);
    this.sample(seconds, NOWHERE);
  }

  private sample(seconds: number, center: number): void {
    const { filled, sinceSeconds } = this;
    const sampleRate = this.sampleRate * this.crystal;
    const count = Math.min(
      BLOCK_SAMPLES - filled,
      Math.ceil((seconds - this.seconds) * sampleRate),
    );
    if (count <= 0) return;
    const into = this.block.subarray(2 * filled, 2 * (filled + count));
    this.source.read(into, this.seconds, { center, sampleRate, sinceSeconds });
    this.filled += count;
    this.seconds += count / sampleRate;
  }

  private obeyNext(): void {
    const { id, value, earliest } = this.commands.shift() as TimedCommand;
    if (id === COMMANDS.frequency) this.center = value;
    else if (id === COMMANDS.sampleRate) this.sampleRate = value;
    else if (id === COMMANDS.directSampling) this.isDirect = value !== 0;
    else {
      // The correction is signed. No crystal is further off, and far more would stop the clock.
      const ppm = Math.max(-10_000, Math.min(10_000, value | 0));
      if (ppm === this.correctionPpm) return;
      this.correctionPpm = ppm;
    }
    this.sinceSeconds = earliest;
  }
}
