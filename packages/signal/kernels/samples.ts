// The loops before and after a transform. Pairs are samples as
// I and Q in turn. A loop may run up to a quad past its count.
import { add, mul, QUAD, sub } from './transform';

function realParts(pairs: usize): v128 {
  return v128.shuffle<f32>(v128.load(pairs), v128.load(pairs, 16), 0, 2, 4, 6);
}

function imaginaryParts(pairs: usize): v128 {
  return v128.shuffle<f32>(v128.load(pairs), v128.load(pairs, 16), 1, 3, 5, 7);
}

function storePairs(to: usize, re: v128, im: v128): void {
  v128.store(to, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
  v128.store(to, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
}

export function toQuads(count: usize, from: usize, to: usize): void {
  for (const end = from + count * 8; from < end; from += QUAD, to += QUAD) {
    const re = realParts(from);
    const im = imaginaryParts(from);
    v128.store(to, re);
    v128.store(to, im, 16);
  }
}

/** Each sample gets a real weight. `swap` exchanges I and Q. */
export function toWeightedQuads(
  count: usize,
  from: usize,
  to: usize,
  weights: usize,
  swap: bool,
): void {
  const reAt: usize = swap ? 16 : 0;
  for (const end = from + count * 8; from < end; from += QUAD, to += QUAD, weights += 16) {
    const re = mul(realParts(from), v128.load(weights));
    const im = mul(imaginaryParts(from), v128.load(weights));
    v128.store(to + reAt, re);
    v128.store(to + (16 - reAt), im);
  }
}

export function toPairs(count: usize, from: usize, to: usize): void {
  for (const end = from + count * 8; from < end; from += QUAD, to += QUAD)
    storePairs(to, v128.load(from), v128.load(from, 16));
}

/** Writes each sample's power, and adds it to a double at `sums`. */
export function toPowers(count: usize, from: usize, to: usize, sums: usize): void {
  for (const end = from + count * 8; from < end; from += QUAD, to += 16, sums += 32) {
    const re = v128.load(from);
    const im = v128.load(from, 16);
    const power = add(mul(re, re), mul(im, im));
    const upper = v128.shuffle<f64>(power, power, 1, 0);
    v128.store(to, power);
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(power)));
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(upper)), 16);
  }
}

/** So many quads are mixed before the oscillator's rounding errors could add up to −90 dB. */
const QUADS_A_SEED: usize = 64;

/**
 * Writes quads whose I and Q are exchanged as pairs, times an oscillator that starts at `cos` and
 * `sin`. `turns` has the phasors of 0 to 3 samples as a quad, and then as doubles those of 4 samples
 * and of `QUADS_A_SEED` quads.
 */
export function mixToPairs(
  count: usize,
  from: usize,
  to: usize,
  turns: usize,
  cos: f64,
  sin: f64,
): void {
  const stepCos = f32x4.splat(<f32>load<f64>(turns, 32));
  const stepSin = f32x4.splat(<f32>load<f64>(turns, 40));
  for (const end = from + count * 8; from < end;) {
    const seedCos = f32x4.splat(<f32>cos);
    const seedSin = f32x4.splat(<f32>sin);
    let c = sub(mul(seedCos, v128.load(turns)), mul(seedSin, v128.load(turns, 16)));
    let s = add(mul(seedCos, v128.load(turns, 16)), mul(seedSin, v128.load(turns)));
    for (const stop = min(end, from + QUADS_A_SEED * QUAD); from < stop; from += QUAD, to += QUAD) {
      const re = v128.load(from, 16);
      const im = v128.load(from);
      storePairs(to, sub(mul(re, c), mul(im, s)), add(mul(re, s), mul(im, c)));
      const turned = sub(mul(c, stepCos), mul(s, stepSin));
      s = add(mul(c, stepSin), mul(s, stepCos));
      c = turned;
    }
    const next = cos * load<f64>(turns, 48) - sin * load<f64>(turns, 56);
    sin = cos * load<f64>(turns, 56) + sin * load<f64>(turns, 48);
    cos = next;
  }
}

export function subtractFromPairs(count: usize, at: usize, i: f32, q: f32): void {
  const offset = f32x4(i, q, i, q);
  for (const end = at + count * 8; at < end; at += 16) v128.store(at, sub(v128.load(at), offset));
}

/** Scales pairs, two at a time, until one has more power than `loudest`. Gives how many it scaled. */
export function scaleWhileWeak(count: usize, start: usize, gain: f32, loudest: f32): usize {
  const factor = f32x4.splat(gain);
  const limit = f32x4.splat(loudest);
  let at = start;
  for (const end = start + (count / 2) * 16; at < end; at += 16) {
    const pairs = v128.load(at);
    const squares = mul(pairs, pairs);
    const powers = add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
    if (v128.any_true(f32x4.gt(powers, limit))) break;
    v128.store(at, mul(pairs, factor));
  }
  return (at - start) / 8;
}
