// When an emitter transmits. It is heard in a slot if it transmits during any part of it.
//
// Bursts and pauses have exponential lengths with means `on` and `off`, so the emitter is a
// two-state Markov process with duty d = on / (on + off) and rate λ = 1/on + 1/off. After a slot
// of length T it is on with chance d + (1 - d) e^(-λT) if it was on, and d (1 - e^(-λT)) if not.
// One that was off has transmitted at some time in the slot with chance 1 - e^(-T/off).
import type { Random } from '@tuneplan/model';
import { drawFrom } from './draws.js';
import type { Pattern } from './types.js';

/** Must be asked once for each slot, in order. */
export type Transmission = (slot: number) => boolean;

export function drawTransmission(pattern: Pattern, slotMs: number, random: Random): Transmission {
  if (pattern.kind === 'always') return () => true;
  const onMs = drawFrom(pattern.onMs, random);
  if (pattern.kind === 'bursts') {
    return inBursts(onMs, drawFrom(pattern.offMs, random), slotMs, random);
  }
  const periodMs = drawFrom(pattern.periodMs, random);
  const phaseMs = drawFrom(pattern.phaseMs ?? [0, periodMs], random) % periodMs;
  return (slot) => {
    const intoPeriod = (slot * slotMs + periodMs - phaseMs) % periodMs;
    return intoPeriod < onMs || intoPeriod + slotMs > periodMs;
  };
}

function inBursts(onMs: number, offMs: number, slotMs: number, random: Random): Transmission {
  const duty = onMs / (onMs + offMs);
  const memory = Math.exp(-slotMs / onMs - slotMs / offMs);
  const [staysOn, endsOn] = [duty + (1 - duty) * memory, duty * (1 - memory)];
  const starts = -Math.expm1(-slotMs / offMs);
  let on = random.fraction() < duty;
  return () => {
    const draw = random.fraction();
    const heard = on || draw < starts;
    on = draw < (on ? staysOn : endsOn);
    return heard;
  };
}
