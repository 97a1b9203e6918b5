export { Random } from '@tuneplan/model';
export { KINDS, judgeForecasts } from './forecasts.js';
export {
  audible,
  between,
  HOUR_MS,
  MESSAGE_MS,
  sentUntil,
  transmissions,
  type Transmitter,
} from './transmitters.js';
