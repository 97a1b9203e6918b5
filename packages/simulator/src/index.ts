export { churn, type TrackChanges } from './scenarios/churn.js';
export { standardScenario, type StandardOptions } from './scenarios/standard.js';
