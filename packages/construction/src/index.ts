export { constructByCredit } from './by-credit.js';
export { constructForLeastShortfall } from './by-price.js';
export { constructByPriority } from './by-priority.js';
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
} from './problem.js';
export { assignReceivers, sameConfiguration } from './receivers.js';
export { reserveForUsers } from './reservations.js';
export { joinUsers } from './join-users.js';
