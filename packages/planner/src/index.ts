// This one package is enough to embed a planner: it exports every type that its signatures lead to.
export {
  adviseCapacity,
  lowerBound,
  type AdviceOptions,
  type Bound,
  type BoundOptions,
  type CapacityAdvice,
  type Upgrade,
} from './bound.js';
export { withChecker, type CheckedPlanner } from './checked.js';
export {
  createPlanner,
  restorePlanner,
  type PlannerOptions,
  type RestoreOptions,
} from './create.js';
export { planAgenda, type AgendaOptions } from './agenda.js';
export type { AppointmentAgenda, AppointmentStatus } from '@tuneplan/deadlines';
export type { Appointment, AppointmentEntry } from '@tuneplan/model';
export { judgeDeadlines, planCycle, type CycleOptions, type VerdictOptions } from './deadlines.js';
export type { Planner, PlanStatistics, PutOptions } from './interface.js';
export { RunRecorder, type Look, type RecordedRun } from './recorder.js';
export type {
  EditableGoalRequest,
  EditableNoise,
  EditableRequests,
  EditableSurvey,
  EditableTrack,
  EditableUserRequest,
} from './requests.js';
export type { Snapshot } from './snapshot.js';
export { loadStrategy, type Strategy, type StrategyName } from './strategy.js';
export type { RequestsIn, ScenarioInHertz } from './unit-types.js';
export type { BoundProgress, BoundSearchOptions, LinearSolverSource } from '@tuneplan/allocation';
export type { Cycle, DeadlineVerdict, GivenUp } from '@tuneplan/deadlines';

export {
  checkLoop,
  checkPlans,
  formatBand,
  formatFrequency,
  idlePriorities,
  parseFrequency,
  parsePlan,
  parseScenario,
  PlanChecker,
  receiverWarnings,
  TuneplanError,
} from '@tuneplan/model';

// A scenario as it is written.
export type {
  BandInput,
  FrequencyInput,
  NoiseInput,
  OptionsInput,
  PresetName,
  ReceiverTypeInput,
  RequestsInput,
  ScenarioInput,
  SurveyInput,
  SystemInput,
  TrackInput,
  Unit,
  UserRequestInput,
} from '@tuneplan/model';

// A scenario in hertz, and its plans.
export type {
  Band,
  Configuration,
  Emitter,
  Gain,
  Noise,
  Options,
  Plan,
  Receiver,
  ReceiverType,
  Requests,
  Scenario,
  Shape,
  Slot,
  Survey,
  System,
  Timing,
  Track,
  UserRequest,
} from '@tuneplan/model';

// Checks, scores and errors.
export type {
  BrokenRule,
  CheckerOptions,
  CheckOptions,
  CheckResult,
  ErrorCode,
  Fault,
  Goal,
  GoalScore,
  IdlePriority,
  Path,
  Problem,
  RealizationListener,
  Rule,
  Score,
  Unservable,
} from '@tuneplan/model';

// For a strategy of your own.
export {
  blockSetOf,
  type Block,
  type BlockGenerator,
  type BlockProblem,
  type BlockSet,
  type EarlierBlocks,
  type SparseMatrix,
} from '@tuneplan/blocks';
export type {
  Allocation,
  AllocationMemory,
  AllocationProblem,
  Allocator,
  Capacity,
} from '@tuneplan/allocation';
export {
  ALL_NODES,
  type ConstructionMemory,
  type ConstructionProblem,
  type HeldTuning,
  type Placement,
  type PlanConstructor,
  type Reservation,
  type ReservedStretch,
  type RetuneCosts,
} from '@tuneplan/construction';
export type { Random, Tuning } from '@tuneplan/model/internal';
