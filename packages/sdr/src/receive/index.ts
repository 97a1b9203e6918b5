export { ChannelFeed, feedWidth, type ChannelFeedOptions } from './channel-feed.js';
export { FilterBanks, type StayBlocks } from './filter-banks.js';
export { countOf, samplesOf, type SampleConsumer, type SampleRun, type Stay } from './samples.js';
export type { ReceiverStatus, ReceptionStatus, RequestStatus } from './status.js';
export { Detector, type DetectionEvent, type Detections, type DetectorOptions } from './detect.js';
export { PowerMeter, type PowerMeterOptions, type StaySpectrum } from './power-meter.js';
export { PowerSweeps, type PowerSweepOptions } from './power-sweeps.js';
export { SigmfMetadata, type SigmfCapture, type SigmfGlobal } from './sigmf.js';
