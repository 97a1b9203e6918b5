// What is on the air in each case: made-up sensors, or logs of real ones.
import { readFileSync } from 'node:fs';
import { Random } from '@tuneplan/model';
import { dataFile } from '@tuneplan/test-support';
import {
  audible,
  between,
  HOUR_MS,
  MESSAGE_MS,
  sentUntil,
  type Transmitter,
} from '@tuneplan/test-support/rhythms';
import { parse } from 'csv-parse/sync';
import { SLOT_MS, type Air, type Message } from './dongle.js';

function airOf(messages: Message[], hours: number): Air {
  const windows = [...new Set(messages.map(({ channel }) => channel))];
  messages.sort((a, b) => a.atMs - b.atMs);
  return { windows, messages, slots: (hours * HOUR_MS) / SLOT_MS };
}

/** Periods of 16 to 80 s, 20 ms of jitter and 5% lost, dealt to the windows in turn. */
export function sensors(count: number, windows: number, seed: number): Transmitter[] {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, at) => ({
    channel: `window ${at % windows}`,
    source: `sensor ${at}`,
    gapsMs: [between(random, 16_000, 80_000)],
    jitterMs: 20,
    loss: 0.05,
  }));
}

/** The first alternates two gaps, the second restarts after an hour, and the third is random. */
export function withOddOnes([first, second, third, ...rest]: Transmitter[]): Transmitter[] {
  const [gapMs] = first.gapsMs;
  return [
    { ...first, gapsMs: [0.48 * gapMs, 1.52 * gapMs] },
    { ...second, restartsMs: [HOUR_MS] },
    { ...third, source: 'random', random: true },
    ...rest,
  ];
}

export function madeUp(transmitters: readonly Transmitter[], hours: number, seed: number): Air {
  const sent = transmitters.map((each, at) => sentUntil(hours * HOUR_MS, each, 1000 * seed + at));
  return airOf(sent.flatMap(audible), hours);
}

/** Each log is a window. Undefined if one is absent. */
export function logged(names: readonly string[], hours: number): Air | undefined {
  const messages: Message[] = [];
  for (const channel of names) {
    const path = dataFile(`rhythms/${channel}.csv`);
    if (path === undefined) return undefined;
    for (const row of parse<Record<string, string>>(readFileSync(path), { columns: true })) {
      const atMs = 1000 * Number(row.seconds);
      const source = `${channel} ${row.device} ${row.model}`;
      if (atMs < hours * HOUR_MS) messages.push({ channel, source, atMs, forMs: MESSAGE_MS });
    }
  }
  return airOf(messages, hours);
}
