// Conversions between floats and integers. A count is of numbers, and a loop may run up to eight
// past it.
import { add, mul, sub } from './transform';

const CU8_ZERO: f32 = 127.5;
const CS16_SCALE: f32 = 32_768;

export function decodeCu8(count: usize, from: usize, to: usize): void {
  const zero = f32x4.splat(CU8_ZERO);
  for (const end = from + count; from < end; from += 8, to += 32) {
    const wide = v128.load8x8_u(from);
    const low = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(wide));
    const high = f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(wide));
    v128.store(to, f32x4.div(sub(low, zero), zero));
    v128.store(to, f32x4.div(sub(high, zero), zero), 16);
  }
}

export function decodeCs16(count: usize, from: usize, to: usize): void {
  const scale = f32x4.splat(1 / CS16_SCALE);
  for (const end = from + count * 2; from < end; from += 8, to += 16)
    v128.store(to, mul(f32x4.convert_i32x4_s(v128.load16x4_s(from)), scale));
}

/** Eight floats, scaled and moved, as 16-bit integers: rounded, and clipped. */
function toIntegers(from: usize, scale: v128, zero: v128): v128 {
  const low = f32x4.nearest(add(mul(v128.load(from), scale), zero));
  const high = f32x4.nearest(add(mul(v128.load(from, 16), scale), zero));
  return i16x8.narrow_i32x4_s(i32x4.trunc_sat_f32x4_s(low), i32x4.trunc_sat_f32x4_s(high));
}

export function encodeCu8(count: usize, from: usize, to: usize): void {
  const zero = f32x4.splat(CU8_ZERO);
  for (const end = to + count; to < end; from += 32, to += 8) {
    const wide = toIntegers(from, zero, zero);
    v128.store64_lane(to, i8x16.narrow_i16x8_u(wide, wide), 0);
  }
}

export function encodeCs16(count: usize, from: usize, to: usize): void {
  const scale = f32x4.splat(CS16_SCALE);
  for (const end = to + count * 2; to < end; from += 32, to += 16)
    v128.store(to, toIntegers(from, scale, f32x4.splat(0)));
}
