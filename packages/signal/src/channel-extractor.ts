import { BankChannel, type ChannelOptions } from './bank-channel.js';
import { FilterBank } from './filter-bank.js';

/**
 * Cuts one channel out of a stream: shifts it to zero, filters it and changes the rate.
 * Whatever lies beyond 1.25 times the bandwidth, or would alias, is at least 70 dB down.
 * Output sample `n` is the channel at `n / outputRate` seconds, however the input is cut into pieces.
 * For several channels of one stream, a `FilterBank` is much cheaper.
 *
 * @example
 * const channel = new ChannelExtractor({ inputRate: 2_400_000, outputRate: 250_000, offset: -400e3 });
 * for (const block of blocks) write(channel.process(block));
 * write(channel.flush());
 */
export class ChannelExtractor {
  /** The factor that brings white noise back to the amplitude that it had before the filter. */
  readonly noiseGain: number;

  private readonly channel: BankChannel;
  private readonly bank: FilterBank;

  /** @throws RangeError if a rate, the bandwidth or the offset is out of range. */
  constructor(options: ChannelOptions) {
    this.channel = new BankChannel(options);
    this.bank = new FilterBank(options.inputRate);
    this.noiseGain = this.channel.noiseGain;
  }

  /**
   * Takes the next samples, and gives the output that they complete, in a new array.
   * @throws RangeError if an I has no Q.
   */
  process(samples: Float32Array): Float32Array {
    return this.channel.process(this.bank.process(samples));
  }

  /** Ends the stream: gives the output that the filters still hold, and resets. */
  flush(): Float32Array {
    return this.channel.process(this.bank.flush());
  }

  /**
   * Forgets all earlier input, as after a retune, and optionally moves to another offset.
   * @throws RangeError if the offset is beyond half the input rate.
   */
  reset(offset?: number): void {
    this.channel.reset(offset);
    this.bank.reset();
  }
}
