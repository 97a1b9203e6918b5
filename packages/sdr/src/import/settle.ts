import { formatDuration } from '@tuneplan/model';
import { familyOf } from '../hardware.js';
import type { Radio } from '../radio.js';
import { usualSettleMs } from '../settle.js';

/** A receiver type's `settle`, and what to tell the reader about it. */
export interface Settling {
  readonly settle?: string;
  readonly comment: string;
}

const MEANING = 'deaf for this long after a retune';

export function settlingOf({ name, sampleRate }: Radio, settleMs?: number | 'usual'): Settling {
  if (typeof settleMs === 'number') return { settle: formatDuration(settleMs), comment: MEANING };
  const family = familyOf(name);
  if (settleMs === undefined || family === undefined) return { comment: MEANING };
  return {
    settle: formatDuration(usualSettleMs(sampleRate, family)),
    comment: `${MEANING}: an estimate; drive --measure-settle measures it`,
  };
}
