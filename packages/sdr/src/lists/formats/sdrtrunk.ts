// A playlist. Aliases and uplinks are no channels, and `enabled` only starts one at launch.
import { readSquelch, readTalkgroup } from '../details.js';
import type { Format } from '../format.js';
import type { Row, SkippedRow } from '../rows.js';
import { child, childrenNamed, numberIn, numberOf, textOf, type Node } from '../syntax/tree.js';

function modeOf(decoder: Node | undefined): string | undefined {
  const type = textOf(decoder, 'type')?.replace(/^decodeConfig/, '');
  return type?.startsWith('P25') ? `P25 ${textOf(decoder, 'modulation') ?? ''}` : type;
}

/** NXDN's follows from its bit rate. Others are such as `BW_12_5`, in kilohertz. */
function widthOf(decoder: Node | undefined): number | undefined {
  if (modeOf(decoder) === 'NXDN' && textOf(decoder, 'mode') === 'M4800') return 6250;
  const match = /^BW_(\d+)_(\d+)$/.exec(textOf(decoder, 'bandwidth') ?? '');
  return match ? Number(`${match[1]}.${match[2]}e3`) : undefined;
}

function rowsOf(channel: Node, frequencies: readonly Node[]): Row[] {
  const decoder = child(channel, 'decode_configuration');
  const mode = modeOf(decoder);
  const shared = {
    name: textOf(channel, 'name'),
    mode,
    width: widthOf(decoder),
    system: [textOf(channel, 'system'), textOf(channel, 'site')].join(' '),
    talkgroup: readTalkgroup(textOf(decoder, 'talkgroup')),
    squelch: readSquelch(textOf(decoder, 'squelch')),
  };
  // A channel rotates among frequencies only in search of the control channel.
  const control = frequencies.length > 1 || undefined;
  // DMR and NXDN name their voice channels by number, so the playlist maps these to frequencies.
  const voice = ['timeslot', 'channelMap']
    .flatMap((key) => childrenNamed(decoder, key))
    .filter((slot) => numberOf(slot, 'downlink'));
  return [
    ...frequencies.map(({ line, text }) => ({
      ...shared,
      line,
      frequency: numberIn(text) ?? NaN,
      control,
    })),
    ...voice.map((slot) => ({
      ...shared,
      line: slot.line,
      frequency: numberOf(slot, 'downlink') ?? NaN,
    })),
  ];
}

export const sdrtrunk: Format = {
  id: 'sdrtrunk',
  title: 'an sdrtrunk playlist',
  read({ xml, notes }) {
    const channels = childrenNamed(xml, 'channel');
    if (xml?.key !== 'playlist' || channels.length === 0) return undefined;
    const skipped: SkippedRow[] = [];
    const rows = channels.flatMap((channel) => {
      const source = child(channel, 'source_configuration');
      const frequencies = childrenNamed(source, 'frequency');
      const tuned = frequencies.length > 0 && !/recording/i.test(textOf(source, 'type') ?? '');
      if (tuned) return rowsOf(channel, frequencies);
      const text = textOf(channel, 'name') ?? '';
      skipped.push({ line: channel.line, text, reason: 'not taken from a tuner' });
      return [];
    });
    if (rows.some(({ mode }) => /^(P25|MPT)/.test(mode ?? ''))) {
      notes.push(
        "A playlist lacks a trunked system's voice channels. Add its site table for those.",
      );
    }
    return { rows, skipped };
  },
};
