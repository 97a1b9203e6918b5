// What only tuneplan's own packages need. It may change in any release.
export { lowerBound, partitionPoint, upperBound } from '@tuneplan/intervals';
export { Diary, hasAppointments, slotsOf } from '../appointments/diary.js';
export { dateMs } from '../appointments/moments.js';
export { Calendar } from '../calendar.js';
export { requirePlanShape } from '../check/plan-shape.js';
export { dueHits, goalWeights, scoreGoals } from '../check/score.js';
export { clearStretches, firstReaching, liesInside } from '../clear-spectrum.js';
export { sameEmitters } from '../goals.js';
export { enforceLimit } from '../limits.js';
export { planSchema, slotSchema, type Tuning } from '../plan.js';
export {
  filterFault,
  formatSampleRate,
  GREATEST_PPM,
  sampleRateFault,
  sampleRateFrom,
  usableShare,
} from '../preset-hardware.js';
export { legalCentres } from '../reach.js';
export { parseScenarioAt } from '../scenario/resolve.js';
export { optionsSchema, scenarioSchema, systemSchema } from '../scenario/schema.js';
export { leadsOn, periodOf, usesTime } from '../timing.js';
export { tuningsFor, userGroupsIn, type UserGroup } from '../user-requests.js';
export { decodeText, enforceYamlLimits, parseJson, readDocument, validate } from './documents.js';
export { FieldReader } from './field-reader.js';
export { bandSchema, durationSchema, frequencySchema, idSchema, rateSchema } from './fields.js';
export { matchToReceivers } from './matching.js';
export { warnOfUnknownOptions, warnOnce } from './options.js';
export { Random } from './random.js';
export { Settling } from './settling.js';
