import type { Band } from './frequency.js';
import type { ReceiverType, Shape } from './scenario/types.js';

function centresOfShape(shape: Shape, bands: readonly Band[]): number[] {
  if (bands.length === 0) return [];
  const [low, high] = bands[0];
  if ('width' in shape) {
    const fits = bands.length === 1 && high - low >= shape.width[0] && high - low <= shape.width[1];
    return fits ? [Math.floor((low + high) / 2), Math.ceil((low + high) / 2)] : [];
  }
  const center = low - shape.bands[0][0];
  const fits =
    bands.length === shape.bands.length &&
    shape.bands.every(
      ([from, to], at) => bands[at][0] === center + from && bands[at][1] === center + to,
    );
  return fits ? [center] : [];
}

/**
 * The centres, on the tuning step or not, at which one of a type's shapes gives these ascending
 * bands.
 */
export function centresOf(type: ReceiverType, bands: readonly Band[]): number[] {
  return type.shapes.flatMap((shape) => centresOfShape(shape, bands));
}
