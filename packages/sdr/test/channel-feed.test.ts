import { decodeSamples, encodeSamples } from '@tuneplan/signal';
import { expect, test } from 'vitest';
import { ChannelFeed, FilterBanks } from '@tuneplan/sdr/receive';

const [RATE, OUTPUT_RATE, CHANNEL] = [1_000_000, 100_000, 433_920_000];
const emitters = [{ band: [CHANNEL - 5000, CHANNEL + 5000] }];

function stayAt(center, receiver = 0) {
  return { receiver, center, sampleRate: RATE, bands: [[center - 450_000, center + 450_000]] };
}

/** 20 ms of tones of amplitude 0.2. */
function runOf(stay, time, frequencies) {
  const samples = Float32Array.from({ length: 40_000 }, (_, at) =>
    frequencies.reduce((sum, frequency) => {
      const phase = (2 * Math.PI * (frequency - stay.center) * (at >> 1)) / RATE;
      return sum + 0.2 * (at % 2 ? Math.sin(phase) : Math.cos(phase));
    }, 0),
  );
  return { stay, time, offset: 0, data: encodeSamples(samples, 'cu8') };
}

function feedOf(format = 'cf32', more = {}) {
  const stays = [];
  const feed = new ChannelFeed({
    emitters,
    sampleRate: OUTPUT_RATE,
    format,
    ...more,
    begin: (start) => stays.push({ ...start, samples: [] }),
    write: (bytes) => stays.at(-1).samples.push(...decodeSamples(bytes, format)),
  });
  return { feed, stays };
}

function amplitudeAt(offset, { samples }) {
  let [i, q] = [0, 0];
  for (let at = 0; at < samples.length; at += 2) {
    const phase = (Math.PI * offset * at) / OUTPUT_RATE;
    i += samples[at] * Math.cos(phase) + samples[at + 1] * Math.sin(phase);
    q += samples[at + 1] * Math.cos(phase) - samples[at] * Math.sin(phase);
  }
  return (2 * Math.hypot(i, q)) / samples.length;
}

function hear(format, center, frequencies) {
  const { feed, stays } = feedOf(format);
  const stay = stayAt(center);
  feed.take(runOf(stay, 0, frequencies));
  feed.endStay(stay);
  return stays;
}

test.each(['cs16', 'cf32'])('%s has the channel at zero, and not its neighbour', (format) => {
  const [stay] = hear(format, CHANNEL - 300_000, [CHANNEL + 3000, CHANNEL + 110_000]);
  expect(stay).toMatchObject({ time: 0, frequency: CHANNEL });
  expect(stay.samples).toHaveLength(2 * 2000);
  expect(amplitudeAt(3000, stay)).toBeCloseTo(0.2, 2);
  expect(amplitudeAt(10_000, stay)).toBeLessThan(0.002);
});

test('a stay that does not see the track gives nothing', () => {
  expect(hear('cu8', CHANNEL - 449_000, [CHANNEL])).toEqual([]);
});

test('the DC spike goes, unless it may be the signal', () => {
  const beside = CHANNEL + 20_000;
  expect(amplitudeAt(20_000, hear('cf32', beside, [beside])[0])).toBeLessThan(0.002);
  expect(amplitudeAt(0, hear('cf32', CHANNEL, [CHANNEL])[0])).toBeCloseTo(0.2, 2);
});

test('two receivers that see it give each moment once', () => {
  const { feed, stays } = feedOf();
  const [first, second] = [stayAt(CHANNEL - 1e5), stayAt(CHANNEL + 1e5, 1)];
  feed.take(runOf(first, 0, []));
  feed.take(runOf(second, -5, []));
  feed.endStay(first);
  feed.take(runOf(second, 15, []));
  feed.endStay(second);
  expect(stays.map(({ time, samples }) => [time, samples.length / 2])).toEqual([
    [0, 2000],
    [20, 1500],
  ]);
});

test('feeds that share their banks give what each gives alone, also one that joins late', () => {
  const banks = new FilterBanks();
  const [alone, shared, late] = [{}, { banks }, { banks }].map((more) => feedOf('cf32', more));
  for (const center of [CHANNEL - 300_000, CHANNEL + 200_000]) {
    const stay = stayAt(center);
    for (const at of [0, 1]) {
      const run = { ...runOf(stay, 20 * at, [CHANNEL + 3000]), offset: 20_000 * at };
      for (const { feed } of at > 0 ? [late, alone, shared] : [alone, shared]) feed.take(run);
    }
    for (const { feed } of [alone, shared, late]) feed.endStay(stay);
  }
  expect(shared.stays).toEqual(alone.stays);
  for (const { time, samples } of late.stays) {
    expect(samples.length / 2).toBeCloseTo(((40 - time) * OUTPUT_RATE) / 1000, 0);
    expect(amplitudeAt(3000, { samples })).toBeCloseTo(0.2, 2);
  }
  expect(late.stays).toHaveLength(2);
});
