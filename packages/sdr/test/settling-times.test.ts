import { decodeSamples } from '@tuneplan/signal';
import { SimulatedRadio } from '@tuneplan/simulator';
import { radioWorld } from '@tuneplan/test-support';
import { expect, test } from 'vitest';
import { Fingerprints, settlingTimes } from '../src/receive/settling-times.js';

const [RATE, HOLD_MS, STATION] = [1_000_000, 250, 98_500_000];
const station = { id: 'station', band: [98.45, 98.55], snrDb: 20 };

/** Each retune stays on the old centre for its call's time, and then gives garbage for `lockMs`. */
function measure(callsMs, lockMs, emitter = station) {
  const radio = new SimulatedRadio(radioWorld([emitter]), { settleMs: lockMs });
  const fingerprints = new Fingerprints(RATE);
  const hear = (fromMs, toMs, hop, sinceSeconds) => {
    const bytes = new Uint8Array((2 * (toMs - fromMs) * RATE) / 1000);
    const center = STATION + (hop % 2 ? -RATE : RATE) / 4;
    radio.read(bytes, fromMs / 1000, { center, sampleRate: RATE, sinceSeconds });
    fingerprints.add(decodeSamples(bytes, 'cu8'));
  };
  callsMs.forEach((callMs, hop) => {
    const done = hop * HOLD_MS + callMs;
    hear(hop * HOLD_MS, done, hop + 1);
    hear(done, (hop + 1) * HOLD_MS, hop, done / 1000);
  });
  const retunes = [...callsMs, 0].map((_, hop) => hop * HOLD_MS);
  return settlingTimes(fingerprints.frames, fingerprints.frameMs, retunes);
}

test.each([5, 45])('each call and %d ms of garbage are timed to within a frame', (lockMs) => {
  const calls = [0, 110, 37, 80];
  const errors = measure(calls, lockMs).map((time, at) => time - calls[at] - lockMs);
  for (const error of errors) expect(Math.abs(error)).toBeLessThan(2.1);
});

test('there is no answer without a signal, or for a retune that takes most of a stay', () => {
  expect(measure([5, 5, 5, 5], 5, { ...station, band: [200, 200.1] })).toBeUndefined();
  expect(measure([5, 5, 200, 5], 5)).toBeUndefined();
});
