export type { Appointment } from './appointments/diary.js';
export {
  checkPlans,
  PlanChecker,
  type CheckerOptions,
  type CheckOptions,
  type CheckResult,
  type Fault,
  type RealizationListener,
} from './check/checker.js';
export type { BrokenRule, Rule } from './check/configuration-rules.js';
export { checkLoop } from './check/loop.js';
export type { GoalScore, Score } from './check/score.js';
export { durationMs, formatDuration } from './duration.js';
export { TuneplanError, type ErrorCode, type Path, type Problem } from './error.js';
export {
  formatBand,
  formatFrequency,
  parseFrequency,
  UNITS,
  type Band,
  type Unit,
} from './frequency.js';
export { listGoals, type Goal, type GoalList, type Unservable } from './goals.js';
export { idlePriorities, type IdlePriority } from './idle-priorities.js';
export { Random } from './internal/random.js';
export { LIMITS } from './limits.js';
export {
  listReceivers,
  parsePlan,
  type Configuration,
  type Plan,
  type Receiver,
  type Slot,
  type Tuning,
} from './plan.js';
export { PRESETS, windowReach, windowShape, type Preset, type PresetName } from './presets.js';
export { receiverWarnings } from './receiver-warnings.js';
export { RequestBook } from './request-book.js';
export type * from './scenario/input.js';
export { parseScenario, resolveScenario } from './scenario/resolve.js';
export type {
  AppointmentEntry,
  Emitter,
  Gain,
  Noise,
  Options,
  ReceiverType,
  Requests,
  Scenario,
  Shape,
  Survey,
  System,
  Timing,
  Track,
  UserRequest,
} from './scenario/types.js';
export { trackRates } from './track-rates.js';

// These stay for the programs that use them.
export {
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  clearStretches,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  dueHits,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  firstReaching,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  goalWeights,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  leadsOn,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  legalCentres,
  /** @deprecated Moved to `@tuneplan/model/internal`, as `matchToReceivers`. */
  matchToReceivers as seatWishes,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  periodOf,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  sameEmitters,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  scoreGoals,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  tuningsFor,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  userGroupsIn,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  usesTime,
  /** @deprecated Moved to `@tuneplan/model/internal`. */
  type UserGroup,
} from './internal/index.js';
