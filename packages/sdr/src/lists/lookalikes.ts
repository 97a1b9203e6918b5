// What a file that no format knows seems to be, so that its refusal can say.
import { firstFew, quote } from '@tuneplan/documents';
import { TuneplanError } from '@tuneplan/model';
import type { Input } from './format.js';

const SIGNS: readonly [sign: RegExp, kind: string][] = [
  [
    /^\W*(decimal|dec|tgid|talkgroup)\W+(hex|alpha|mode|name)/im,
    'a table of talkgroups, which has no frequencies',
  ],
  [
    /^\d{4}-\d\d-\d\d, ?[\d:.]+, ?\d+, ?\d+, ?[\d.]+, ?\d+, ?-?\d/m,
    'a scan by rtl_power or hackrf_sweep',
  ],
  [/receiverTypes"?\s*:/, 'a scenario'],
  [/"windows"\s*:[^]*"(sampleRate|edgeMargin)"/, 'a cover, which `export` reads'],
  [/"control_channel_list"|"trunking_sysname"/, "a configuration of op25's multi_rx"],
  [
    /"(lower_bound|(start|min|low)_?freq\w*)"|\b(start|min|lower) ?freq|"start"[^]{0,80}"(end|stop)"/i,
    'a plan of bands, which has edges and no channels',
  ],
  [/^#!|^[ \t]*(sudo )?(rtl|hackrf|airspy|soapy)_\w+ +-/m, 'a script or a command line'],
  [/^<playlist/m, 'a playlist without channels'],
];

export function seemsToBe(text: string): string | undefined {
  const start = text.slice(0, 5000);
  return SIGNS.find(([sign]) => sign.test(start))?.[1];
}

/** For JSON and XML of an unknown kind. */
export function unknownDocument({ text, json, xml }: Input): TuneplanError {
  const keys = (json?.children ?? []).map(({ key }) => key).filter((key) => key !== '');
  const shape = xml
    ? `XML with the root ${quote(xml.key)}`
    : `JSON${keys.length > 0 ? ` with the keys ${firstFew(keys, quote)}` : ''}`;
  const kind = seemsToBe(text);
  const known = xml
    ? "SDR#'s frequencies or an sdrtrunk playlist"
    : 'bookmarks of SDR++ or OpenWebRX, a configuration of trunk-recorder, transmitters of SatNOGS';
  return new TuneplanError(
    'syntax',
    `this looks like ${shape}${kind ? `, perhaps ${kind}` : ''}; expected ${known}, CSV or a plain list`,
  );
}
