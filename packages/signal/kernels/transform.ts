// A fast Fourier transform in Stockham's form: each pass reads one buffer and writes the other, and
// the result needs no reordering. Samples lie in quads, four real parts and then four imaginary
// ones, so that every instruction works on four samples.

export const QUAD: usize = 32;

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

function storeQuad(to: usize, re: v128, im: v128): void {
  v128.store(to, re);
  v128.store(to, im, 16);
}

/** Stores a quad times the twiddle factor at `twiddle`. */
function storeTurned(to: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  v128.store(to, sub(mul(re, cos), mul(im, sin)));
  v128.store(to, add(mul(re, sin), mul(im, cos)), 16);
}

/** Stores the columns of four rows, a quad apart. */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
}

function turnedRe(re: v128, im: v128, twiddles: usize): v128 {
  return sub(mul(re, v128.load(twiddles)), mul(im, v128.load(twiddles, 16)));
}

function turnedIm(re: v128, im: v128, twiddles: usize): v128 {
  return add(mul(re, v128.load(twiddles, 16)), mul(im, v128.load(twiddles)));
}

/** The first pass has radix 4. Its lanes are four butterflies, each with its own twiddle factors. */
function firstPass(from: usize, to: usize, part: usize, w: usize): void {
  for (const end = from + part; from < end; from += QUAD, to += QUAD * 4, w += QUAD * 3) {
    const b = from + part;
    const c = b + part;
    const d = c + part;
    const evenRe = add(v128.load(from), v128.load(c));
    const evenIm = add(v128.load(from, 16), v128.load(c, 16));
    const oddRe = add(v128.load(b), v128.load(d));
    const oddIm = add(v128.load(b, 16), v128.load(d, 16));
    const acRe = sub(v128.load(from), v128.load(c));
    const acIm = sub(v128.load(from, 16), v128.load(c, 16));
    const bdRe = sub(v128.load(b), v128.load(d));
    const bdIm = sub(v128.load(b, 16), v128.load(d, 16));
    const re1 = add(acRe, bdIm);
    const im1 = sub(acIm, bdRe);
    const re2 = sub(evenRe, oddRe);
    const im2 = sub(evenIm, oddIm);
    const re3 = sub(acRe, bdIm);
    const im3 = add(acIm, bdRe);
    storeTransposed(
      to,
      add(evenRe, oddRe),
      turnedRe(re1, im1, w),
      turnedRe(re2, im2, w + QUAD),
      turnedRe(re3, im3, w + QUAD * 2),
    );
    storeTransposed(
      to + 16,
      add(evenIm, oddIm),
      turnedIm(re1, im1, w),
      turnedIm(re2, im2, w + QUAD),
      turnedIm(re3, im3, w + QUAD * 2),
    );
  }
}

// In the later passes, a butterfly's inputs are `part` bytes apart and its outputs `run` bytes.
// The butterflies of one run share their twiddle factors.

function radix2(from: usize, to: usize, part: usize, run: usize, w: usize): void {
  for (const end = from + part; from < end; to += run, w += 8) {
    for (const stop = from + run; from < stop; from += QUAD, to += QUAD) {
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const bRe = v128.load(from + part);
      const bIm = v128.load(from + part, 16);
      v128.store(to, add(aRe, bRe));
      v128.store(to, add(aIm, bIm), 16);
      storeTurned(to + run, sub(aRe, bRe), sub(aIm, bIm), w);
    }
  }
}

function radix3(from: usize, to: usize, part: usize, run: usize, w: usize): void {
  const half = f32x4.splat(0.5);
  const sin = f32x4.splat(0.8660254037844386);
  for (const end = from + part; from < end; to += run * 2, w += 16) {
    for (const stop = from + run; from < stop; from += QUAD, to += QUAD) {
      const b = from + part;
      const c = b + part;
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const sumRe = add(v128.load(b), v128.load(c));
      const sumIm = add(v128.load(b, 16), v128.load(c, 16));
      const sideRe = mul(sin, sub(v128.load(b), v128.load(c)));
      const sideIm = mul(sin, sub(v128.load(b, 16), v128.load(c, 16)));
      v128.store(to, add(aRe, sumRe));
      v128.store(to, add(aIm, sumIm), 16);
      const midRe = sub(aRe, mul(half, sumRe));
      const midIm = sub(aIm, mul(half, sumIm));
      storeTurned(to + run, add(midRe, sideIm), sub(midIm, sideRe), w);
      storeTurned(to + run * 2, sub(midRe, sideIm), add(midIm, sideRe), w + 8);
    }
  }
}

function radix4(from: usize, to: usize, part: usize, run: usize, w: usize): void {
  for (const end = from + part; from < end; to += run * 3, w += 24) {
    for (const stop = from + run; from < stop; from += QUAD, to += QUAD) {
      const b = from + part;
      const c = b + part;
      const d = c + part;
      const evenRe = add(v128.load(from), v128.load(c));
      const evenIm = add(v128.load(from, 16), v128.load(c, 16));
      const oddRe = add(v128.load(b), v128.load(d));
      const oddIm = add(v128.load(b, 16), v128.load(d, 16));
      const acRe = sub(v128.load(from), v128.load(c));
      const acIm = sub(v128.load(from, 16), v128.load(c, 16));
      const bdRe = sub(v128.load(b), v128.load(d));
      const bdIm = sub(v128.load(b, 16), v128.load(d, 16));
      v128.store(to, add(evenRe, oddRe));
      v128.store(to, add(evenIm, oddIm), 16);
      storeTurned(to + run, add(acRe, bdIm), sub(acIm, bdRe), w);
      storeTurned(to + run * 2, sub(evenRe, oddRe), sub(evenIm, oddIm), w + 8);
      storeTurned(to + run * 3, sub(acRe, bdIm), add(acIm, bdRe), w + 16);
    }
  }
}

function radix5(from: usize, to: usize, part: usize, run: usize, w: usize): void {
  // Of one fifth of a turn, and of two.
  const cos1 = f32x4.splat(0.30901699437494745);
  const sin1 = f32x4.splat(0.9510565162951535);
  const cos2 = f32x4.splat(-0.8090169943749475);
  const sin2 = f32x4.splat(0.5877852522924731);
  for (const end = from + part; from < end; to += run * 4, w += 32) {
    for (const stop = from + run; from < stop; from += QUAD, to += QUAD) {
      const b = from + part;
      const c = b + part;
      const d = c + part;
      const e = d + part;
      const aRe = v128.load(from);
      const outerRe = add(v128.load(b), v128.load(e));
      const innerRe = add(v128.load(c), v128.load(d));
      const beRe = sub(v128.load(b), v128.load(e));
      const cdRe = sub(v128.load(c), v128.load(d));
      const sumRe = add(aRe, add(outerRe, innerRe));
      const mid1Re = add(aRe, add(mul(cos1, outerRe), mul(cos2, innerRe)));
      const mid2Re = add(aRe, add(mul(cos2, outerRe), mul(cos1, innerRe)));
      const side1Re = add(mul(sin1, beRe), mul(sin2, cdRe));
      const side2Re = sub(mul(sin2, beRe), mul(sin1, cdRe));
      const aIm = v128.load(from, 16);
      const outerIm = add(v128.load(b, 16), v128.load(e, 16));
      const innerIm = add(v128.load(c, 16), v128.load(d, 16));
      const beIm = sub(v128.load(b, 16), v128.load(e, 16));
      const cdIm = sub(v128.load(c, 16), v128.load(d, 16));
      v128.store(to, sumRe);
      v128.store(to, add(aIm, add(outerIm, innerIm)), 16);
      const mid1Im = add(aIm, add(mul(cos1, outerIm), mul(cos2, innerIm)));
      const mid2Im = add(aIm, add(mul(cos2, outerIm), mul(cos1, innerIm)));
      const side1Im = add(mul(sin1, beIm), mul(sin2, cdIm));
      const side2Im = sub(mul(sin2, beIm), mul(sin1, cdIm));
      // The last pass has one run, whose factors are all 1.
      if (part === run) {
        storeQuad(to + run, add(mid1Re, side1Im), sub(mid1Im, side1Re));
        storeQuad(to + run * 4, sub(mid1Re, side1Im), add(mid1Im, side1Re));
        storeQuad(to + run * 2, add(mid2Re, side2Im), sub(mid2Im, side2Re));
        storeQuad(to + run * 3, sub(mid2Re, side2Im), add(mid2Im, side2Re));
        continue;
      }
      storeTurned(to + run, add(mid1Re, side1Im), sub(mid1Im, side1Re), w);
      storeTurned(to + run * 4, sub(mid1Re, side1Im), add(mid1Im, side1Re), w + 24);
      storeTurned(to + run * 2, add(mid2Re, side2Im), sub(mid2Im, side2Re), w + 8);
      storeTurned(to + run * 3, sub(mid2Re, side2Im), add(mid2Im, side2Re), w + 16);
    }
  }
}

/**
 * Transforms the quads at `from`, with as much room at `to`, and gives which of the two has the
 * result. `plan` has the first pass's twiddle factors, and then each later pass's radix and factors.
 */
export function transform(size: usize, from: usize, to: usize, plan: usize): usize {
  const bytes = size * 8;
  firstPass(from, to, bytes / 4, plan);
  plan += (bytes / 4) * 3;
  for (let run = QUAD; run < bytes;) {
    const result = to;
    to = from;
    from = result;
    const radix = <usize>load<f32>(plan);
    const part = bytes / radix;
    plan += 4;
    if (radix === 4) radix4(from, to, part, run, plan);
    else if (radix === 5) radix5(from, to, part, run, plan);
    else if (radix === 3) radix3(from, to, part, run, plan);
    else radix2(from, to, part, run, plan);
    plan += (radix - 1) * (part / run) * 8;
    run *= radix;
  }
  return to;
}
