// rtl_airband.conf. A device has a centre and channels, or one channel that scans `freqs`.
import { tryFrequency } from '../../channel.js';
import { readSquelch } from '../details.js';
import type { Format } from '../format.js';
import type { ConfiguredReceiver, Row, SkippedRow } from '../rows.js';
import { readLibconfig, type Libconfig } from '../syntax/libconfig.js';
import { child, itemsOf, numberIn, textOf, type Node } from '../syntax/tree.js';
import { readTone } from '../tones.js';

const DEFAULT_SAMPLE_RATE = 2_560_000;

/** An integer is hertz and a float megahertz. A string is hertz, unless it ends in k, M or G. */
function hertzOf(node: Node | undefined, { strings }: Libconfig): number | undefined {
  if (node?.text === undefined) return undefined;
  if (strings.has(node)) return /hz/i.test(node.text) ? undefined : tryFrequency(node.text);
  const number = numberIn(node.text.replace(/L+$/, ''));
  return number && Math.round(/[.e]/i.test(node.text) ? number * 1e6 : number);
}

function rowsOf(channel: Node, scans: boolean, config: Libconfig): (Row & { frequency: number })[] {
  const frequencies = scans ? itemsOf(channel, 'freqs') : [child(channel, 'freq') ?? channel];
  const settings = new Map(channel.children?.map((node) => [node.key, node]));
  return frequencies.map((node, at) => {
    // A setting is one value, or a list with one for each frequency.
    const setting = (key: string): Node | undefined => {
      const value = settings.get(key);
      return value?.children ? value.children[at] : value;
    };
    return {
      line: node.line,
      frequency: hertzOf(node, config) ?? NaN,
      width: hertzOf(setting('bandwidth'), config) || undefined,
      name: (setting('labels') ?? setting('label'))?.text,
      mode: ((setting('modulations') ?? setting('modulation'))?.text ?? 'am').toUpperCase(),
      tone: readTone(setting('ctcss')?.text),
      squelch: readSquelch(setting('squelch_threshold')?.text),
    };
  });
}

export const airbandConfig: Format = {
  id: 'airband-config',
  title: 'a configuration of RTLSDR-Airband',
  read({ text, json, xml }) {
    const opening = /(^|;)[ \t]*devices\s*[:=]\s*((#|\/\/).*\n\s*){0,50}\(/m;
    if (json || xml || !opening.test(text)) return undefined;
    const config = readLibconfig(text);
    const skipped = config.includes.map(({ line, text = '' }): SkippedRow => ({
      line,
      text,
      reason: 'an included file is not read',
    }));
    const isEnabled = (node: Node): boolean => {
      if (textOf(node, 'disable')?.toLowerCase() !== 'true') return true;
      const text = textOf(node, 'freq') ?? textOf(node, 'type') ?? '';
      skipped.push({ line: node.line, text, reason: 'switched off with "disable"' });
      return false;
    };
    const receivers: ConfiguredReceiver[] = [];
    const rows = itemsOf(config.root, 'devices')
      .filter(isEnabled)
      .flatMap((device) => {
        const scans = textOf(device, 'mode') === 'scan';
        const own = itemsOf(device, 'channels')
          .filter(isEnabled)
          .flatMap((channel) => rowsOf(channel, scans, config));
        receivers.push({
          line: device.line,
          center: scans ? undefined : (hertzOf(child(device, 'centerfreq'), config) ?? 0),
          sampleRate: hertzOf(child(device, 'sample_rate'), config) ?? DEFAULT_SAMPLE_RATE,
          channels: own.map(({ frequency }) => frequency).filter((hertz) => hertz > 0),
        });
        return own;
      });
    return { rows, skipped, receivers };
  },
};
