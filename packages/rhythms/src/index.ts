export { RhythmLearner } from './learner.js';
export type {
  ChannelSummary,
  LearnerOptions,
  LearnerState,
  Listened,
  Prediction,
  Reports,
  Sighting,
  SourceSummary,
} from './types.js';
