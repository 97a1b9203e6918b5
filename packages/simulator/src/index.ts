export { churn, type TrackChanges } from './scenarios/churn.js';
export { standardScenario, type StandardOptions } from './scenarios/standard.js';
export type * from './experiments/result.js';
export type * from './simulation/result.js';
