import { add, mul } from './transform';

/**
 * Writes `count` pairs. Each is a row of `table`, which has `rows` of `taps` floats, times the pairs
 * that start where its time falls. Times count in `up`ths of an input sample, `down` apart.
 */
export function resample(
  count: usize,
  from: usize,
  to: usize,
  table: usize,
  rows: f64,
  taps: usize,
  time: f64,
  up: f64,
  down: f64,
): void {
  for (const end = to + count * 8; to < end; to += 8, time += down) {
    const whole = floor(time / up);
    let tap = table + <usize>(((time - whole * up) * rows) / up) * taps * 4;
    let pairs = from + <usize>whole * 8;
    let low = f32x4.splat(0);
    let high = low;
    for (const last = tap + taps * 4; tap < last; tap += 16, pairs += 32) {
      const four = v128.load(tap);
      low = add(low, mul(v128.load(pairs), v128.shuffle<f32>(four, four, 0, 0, 1, 1)));
      high = add(high, mul(v128.load(pairs, 16), v128.shuffle<f32>(four, four, 2, 2, 3, 3)));
    }
    const sums = add(low, high);
    v128.store64_lane(to, add(sums, v128.shuffle<f64>(sums, sums, 1, 0)), 0);
  }
}
