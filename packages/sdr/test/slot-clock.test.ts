import { expect, onTestFinished, test, vi } from 'vitest';
import { SlotClock } from '../src/reception/slot-clock.js';

test('lateness does not add up on the slot clock', async () => {
  let now = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  const clock = new SlotClock(20);
  for (let slot = 1; slot <= 50; slot++) {
    now = 20 * slot + 7;
    await clock.waitFor(slot, new AbortController().signal);
    expect(clock.currentSlot()).toBe(slot);
  }
});

test('an aligned clock starts on the wall clock, and follows when that is set', async () => {
  let [now, wallAhead] = [0, 1_700_000_002_500];
  const spies = [
    vi.spyOn(performance, 'now').mockImplementation(() => now),
    vi.spyOn(Date, 'now').mockImplementation(() => now + wallAhead),
  ];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const clock = new SlotClock(15_000, true);
  const slotAt = (time) => ((now = time), clock.currentSlot());
  // 1,700,000,010 s is a multiple of 15 s.
  expect([7499, 7500, 22_499, 22_500].map(slotAt)).toEqual([-1, 0, 0, 1]);
  wallAhead += 400;
  await clock.waitFor(1);
  expect([37_099, 37_100].map(slotAt)).toEqual([1, 2]);
});
