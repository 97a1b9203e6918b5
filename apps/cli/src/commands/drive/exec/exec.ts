import { quote } from '@tuneplan/documents';
import { formatFrequency } from '@tuneplan/model';
import { Decoder } from '@tuneplan/sdr/decoders';
import { ChannelFeed, feedWidth } from '@tuneplan/sdr/receive';
import { note } from '../../../io/terminal.js';
import { requireServable, type OpenOutput, type OutputContext } from '../output.js';
import type { ExecSettings } from './settings.js';

const MOST_UNWRITTEN_BYTES = 2 ** 20;

/** A slow reader of the log holds up the decoders, and not the radio. */
function isCongested(): boolean {
  return process.stdout.writableLength + process.stderr.writableLength > MOST_UNWRITTEN_BYTES;
}

/** One output for each `--exec`. */
export function prepareDecoders(
  decoders: readonly ExecSettings[],
  context: OutputContext,
): OpenOutput[] {
  return decoders.map((settings) => {
    const { id, emitters, sampleRate, bandwidth, format } = settings;
    requireServable('--exec', id, context);
    const isAudio = format === 'fm' || format === 'am';
    const channel = {
      emitters,
      sampleRate,
      bandwidth,
      ...(isAudio ? ({ format: 'cs16', modulation: format } as const) : { format }),
    };
    const width = Math.max(...emitters.map(({ band: [low, high] }) => high - low));
    if (!isAudio && bandwidth === undefined && width > sampleRate) {
      note(
        `Track ${quote(id)} is ${formatFrequency(width)} wide, and its decoder gets only the middle. --exec-rate gives it more.`,
      );
    }
    const reason = context.widths.hold({ id, width: feedWidth(channel) });
    if (reason)
      note(
        `The decoder of ${quote(id)} may miss part of its width: ${reason}. --exec-width narrows it.`,
      );
    return () => {
      const onError = (line: string): void => note(`${id}: ${line}`);
      const decoder = new Decoder(settings, context.report, { onError, isCongested });
      const feed = new ChannelFeed({
        ...channel,
        banks: context.banks,
        write: (bytes) => decoder.write(bytes),
        pause: () => decoder.endStay(),
      });
      return {
        take: (run) => feed.take(run),
        endStay: (stay) => feed.endStay(stay),
        close: () => decoder.close(),
      };
    };
  });
}
