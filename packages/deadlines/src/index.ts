export {
  agendaFor,
  type AppointmentAgenda,
  type AppointmentStatus,
} from './appointments/outlook.js';
export { cycleFor, type Cycle } from './cycle/cycle.js';
export type { Shares } from './lay-stays.js';
export { readTimeState, type TimeState } from './state.js';
export { Timekeeper, type GivenUp, type TimekeeperInput } from './timekeeper.js';
export { deadlineVerdict, type DeadlineVerdict } from './verdict/verdict.js';
