export { plannerForDecoders } from './deadlines.js';
export {
  Decoder,
  type DecoderEvent,
  type DecoderOptions,
  type DecoderSettings,
} from './decoder.js';
export { bytesPerFed, usualBlockBytes, type FeedFormat } from './padding.js';
export {
  serveTrack,
  type TrackServer,
  type TrackServerEvent,
  type TrackServerOptions,
} from './track-server.js';
export { WidthPlanner, type ChangeablePlans, type DecoderWidth } from './widths.js';
