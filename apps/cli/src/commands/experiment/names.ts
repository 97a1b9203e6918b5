import type { ExperimentName } from '@tuneplan/simulator';

/** Listed here too, so that the help loads no library. */
export const EXPERIMENT_NAMES: readonly ExperimentName[] = [
  'tracks',
  'emitters',
  'bandwidth',
  'survey',
];
