import type { Band } from '@tuneplan/model';
import type { Frame } from './chart.js';

/** The rows of pixels that a band takes: never fewer than `least`, and cut to the plotting area. */
export function bandPixels(
  { y, height }: Frame,
  band: Band,
  least = 2,
): { y: number; height: number } | undefined {
  const [top, bottom] = [y(band[1]), y(band[0])];
  if (bottom < 0 || top > height) return undefined;
  const grown = Math.max(0, least - (bottom - top)) / 2;
  const from = Math.round(Math.max(-1, top - grown));
  return { y: from, height: Math.round(Math.min(height + 1, bottom + grown)) - from };
}
