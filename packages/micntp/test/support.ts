import fc from 'fast-check';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { expect } from 'vitest';
import { formatFamily, fromSetCover } from '@tuneplan/micntp';
import { forAll } from '@tuneplan/micntp/testing';

export const holds = (family, property, numRuns = 200, bounds = undefined) =>
  fc.assert(forAll(family, property, bounds), { numRuns });

/**
 * A check of a false claim must fail within these runs, and by no lucky seed. `check` takes
 * fast-check's parameters, and returns its details.
 */
export async function expectRefuted(check, numRuns) {
  for (const offset of [0, 1000, 2000]) {
    const seed = fc.readConfigureGlobal().seed + offset;
    const { failed, errorInstance } = await check({ numRuns, seed, endOnFailure: true });
    expect(failed, `no counter-example in ${numRuns} runs from the seed ${seed}`).toBe(true);
    // A crash refutes nothing.
    expect(errorInstance.name).toBe('Error');
  }
}

const flag = fc.boolean();
const rare = fc.constantFrom(false, false, false, true);
const intervals = fc.constantFrom(1, 1, 2, 3, Infinity);

const seldom = fc.constantFrom(false, false, false, false, false, true);

export const anyFamily = (...demands) =>
  fc
    .record({
      covers: fc.record({
        intervals,
        cost: flag,
        type: rare,
        noContainment: rare,
        min: seldom,
        max: seldom,
        limits: seldom,
        period: rare,
      }),
      targets: fc.record({
        intervals,
        noContainment: rare,
        demand: fc.constantFrom(
          ...(demands.length ? demands : ['none', 'continuous', 'integer', 'binary']),
        ),
        separable: flag,
        size: rare,
        penalty: rare,
        minimizePenalty: seldom,
      }),
    })
    .map((family) => formatFamily(family));

/** Covers and targets as `[low, high]` or `[low, high, cost or demand]`. */
export const onLine = (covers, targets, rest = {}) => ({
  covers: covers.map(([low, high, cost], i) => ({ id: `c${i}`, intervals: [[low, high]], cost })),
  targets: targets.map(([low, high, demand], i) => ({
    id: `t${i}`,
    intervals: [[low, high]],
    demand,
  })),
  ...rest,
});

export function seeded(seed) {
  const generator = xoroshiro128plus(seed).clone();
  generator.jump();
  return () => uniformFloat64(generator);
}

/** Every row is in some columns, so it is feasible. */
export function randomSetCover(seed, rowCount, columnCount, perRow, cost) {
  const random = seeded(seed);
  const columns = Array.from({ length: columnCount }, () => ({ rows: [], cost: cost(random) }));
  for (let row = 0; row < rowCount; row++) {
    const first = Math.floor(random() * columnCount);
    for (let k = 0; k < perRow; k++) {
      columns[k < 3 ? (first + k) % columnCount : Math.floor(random() * columnCount)].rows.push(
        row,
      );
    }
  }
  return fromSetCover({ rowCount, columns });
}

export function refusal(work) {
  try {
    work();
  } catch (error) {
    expect(error.name).toBe('MicntpError');
    return `${error.code}: ${error.message}`;
  }
  throw new Error('nothing was refused');
}
