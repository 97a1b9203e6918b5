export * from './server.js';
export type { Address, Server } from '../reception/connection.js';
export type { ReceptionEvent, ServerEvent } from '../reception/events.js';
export {
  measureSettle,
  type SettleOptions,
  type SettleResult,
} from '../reception/measure-settle.js';
export {
  Reception,
  type PlanSource,
  type PlayOptions,
  type ReceptionOptions,
} from '../reception/reception.js';
export { allowForSettling } from '../reception/settling.js';
