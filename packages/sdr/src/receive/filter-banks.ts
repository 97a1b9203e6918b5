import { FilterBank, type Blocks } from '@tuneplan/signal';
import { borrowSamples, countOf, type SampleRun, type Stay } from './samples.js';

/** The transformed blocks of one stay. Asking twice for the same run, or for the end, costs nothing. */
export class StayBlocks {
  private last?: { readonly run?: SampleRun; readonly blocks: Blocks };

  constructor(
    readonly stay: Stay,
    readonly bank: FilterBank,
  ) {
    bank.reset();
  }

  /** `skipped` samples at the run's start are left out. */
  of(run: SampleRun, skipped = 0): Blocks {
    if (this.last?.run !== run)
      this.last = { run, blocks: this.bank.process(borrowSamples(run).subarray(2 * skipped)) };
    return this.last.blocks;
  }

  end(): Blocks {
    if (!this.last?.blocks.areLast) this.last = { blocks: this.bank.flush() };
    return this.last.blocks;
  }

  /** Whether the run is the one that it took last, or follows that without a gap. */
  isAt(run: SampleRun): boolean {
    const latest = this.last?.run;
    if (latest?.stay !== run.stay) return false;
    return latest === run || latest.offset + countOf(latest) === run.offset;
  }
}

/**
 * Lets channel feeds share the transform of each receiver's samples, which is most of their work.
 * Every one of them must be given a run before any is given the next, as a `Reception` does.
 *
 * @example
 * const banks = new FilterBanks();
 * const feeds = tracks.map(({ emitters }) => new ChannelFeed({ emitters, banks, ...output }));
 */
export class FilterBanks {
  private readonly open = new Map<string, StayBlocks>();

  /** The blocks of the run's stay, from that run on. */
  join(run: SampleRun, removeDc: boolean): StayBlocks {
    const { stay } = run;
    const key = `${stay.receiver} ${stay.sampleRate} ${removeDc}`;
    const known = this.open.get(key);
    if (known?.isAt(run)) return known;
    const blocks = new StayBlocks(
      stay,
      known?.bank ?? new FilterBank(stay.sampleRate, { removeDc }),
    );
    this.open.set(key, blocks);
    return blocks;
  }
}
