// How long a receiver is deaf after a retune. `import` writes these figures, and a reception
// applies them.
import type { Family } from './hardware.js';

/**
 * rtl_tcp sends nothing until its driver has filled a block of this many samples. The drivers of
 * the other presets have blocks of this size, or of half of it.
 */
export const BLOCK_SAMPLES = 131_072;

/** What rtl_power waits for the tuner to lock, once the call has returned. */
const LOCK_MS = 5;
/** At high rates a block is too short to cover the error of the sample clock. */
const SHORTEST_SETTLE_MS = 20;
/**
 * The call that retunes, with the lock. An RTL-SDR's is a series of USB transfers, which takes
 * tens of milliseconds and more on some hosts. Only a HackRF is known to be quick.
 */
const RETUNE_MS: Record<Family, number> = { rtl: 85, airspy: 85, sdrplay: 85, hackrf: LOCK_MS };

function blockMsAt(sampleRate: number): number {
  return Math.ceil((1000 * BLOCK_SAMPLES) / sampleRate);
}

/** The tuner has to lock, and the block that is being filled began on the old centre. */
export function leastSettleMs(sampleRate: number): number {
  return Math.max(SHORTEST_SETTLE_MS, LOCK_MS + blockMsAt(sampleRate));
}

/** The estimate for a radio that has not been measured. */
export function usualSettleMs(sampleRate: number, family: Family = 'rtl'): number {
  return Math.max(SHORTEST_SETTLE_MS, RETUNE_MS[family] + blockMsAt(sampleRate));
}
