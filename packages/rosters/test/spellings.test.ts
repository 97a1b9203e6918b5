import { MicntpError } from '@tuneplan/micntp';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from './read.js';
import { DAY, rosters, spellings, written } from './spellings.js';

const RUNS = Number(process.env.FC_RUNS ?? 250);
const SLOT = 30;

/** The half hours from `low` to `high`. */
function slotsOf([low, high], period) {
  const count = (high - low + (high < low ? period : 0)) / SLOT;
  return Array.from({ length: count }, (_, at) =>
    period ? (low + at * SLOT) % period : low + at * SLOT,
  );
}

const line = (slots, number) => `${slots.toSorted((a, b) => a - b)}: ${number}`;

/** The instance that a roster stands for, worked out from its numbers alone. */
function meant({ calendar, shifts, opens, step, demand }) {
  const period = { clock: DAY, week: 7 * DAY }[calendar];
  const days = { clock: [0], week: [0, 1, 2, 3, 4, 5, 6], date: [-1, 0, 1, 2] }[calendar];
  const covers = days.flatMap((day) =>
    shifts.flatMap(({ start, length, rate, hasBreak }) => {
      const from = day * DAY + start;
      const spans = hasBreak
        ? [
            [from, from + 60],
            [from + 120, from + length],
          ]
        : [[from, from + length]];
      return from + length > 0 ? { spans, cost: (rate * length) / 60 } : [];
    }),
  );
  const changes = new Set(
    covers.flatMap(({ spans }) => spans.flat().map((end) => (period ? end % period : end))),
  );
  const targets = demand.flatMap((counts, day) =>
    counts.flatMap((count, at) => {
      const from = day * DAY + opens + at * step;
      const pieces = [];
      for (const slot of slotsOf([from, from + step], period)) {
        if (pieces.length === 0 || changes.has(slot)) pieces.push([]);
        pieces.at(-1).push(slot);
      }
      return pieces.map((slots) => line(slots, count));
    }),
  );
  return {
    covers: covers
      .map(({ spans, cost }) =>
        line(
          spans.flatMap((span) => slotsOf(span, period)),
          cost,
        ),
      )
      .sort(),
    targets: targets.sort(),
  };
}

function understood({ instance, axis }) {
  const scale = axis.kind === 'number' ? 60 : 1;
  const period = instance.period && instance.period * scale;
  const lines = (items, field) =>
    items
      .map((item) =>
        line(
          item.intervals.flatMap((span) =>
            slotsOf(
              span.map((end) => end * scale),
              period,
            ),
          ),
          item[field],
        ),
      )
      .sort();
  return { covers: lines(instance.covers, 'cost'), targets: lines(instance.targets, 'demand') };
}

/** Under a named day, rows after midnight are in doubt however they are spelled. */
const staysInItsDay = ({ calendar, opens, step, demand }) =>
  calendar === 'clock' || opens + (demand[0].length - 1) * step < DAY;

test('a roster in plain spellings is always read, as the same instance', () =>
  fc.assert(
    fc.asyncProperty(rosters.filter(staysInItsDay), spellings(true), async (roster, spelling) => {
      expect(understood(await read(written(roster, spelling)))).toEqual(meant(roster));
    }),
    { numRuns: RUNS },
  ));

test('a roster in any spelling is the same instance or a refusal, never another', async () => {
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(rosters, spellings(false), async (roster, spelling) => {
      const found = await read(written(roster, spelling)).catch(
        (error) => void expect(error).toBeInstanceOf(MicntpError),
      );
      if (found === undefined) return;
      accepted++;
      expect(understood(found)).toEqual(meant(roster));
    }),
    { numRuns: 2 * RUNS },
  );
  // Refusing everything would pass too.
  expect(accepted).toBeGreaterThan(RUNS / 2);
});
