export { AutomaticGain, type GainOptions } from './automatic-gain.js';
export { BankChannel, type ChannelOptions } from './bank-channel.js';
export { ChannelExtractor } from './channel-extractor.js';
export {
  Demodulator,
  MODULATIONS,
  type DemodulatorOptions,
  type Modulation,
} from './demodulator.js';
export { findSignals, noiseFloor, type DetectionOptions, type Signal } from './detection.js';
export { FilterBank, type Blocks, type FilterBankOptions } from './filter-bank.js';
export {
  bytesPerSample,
  decodeSamples,
  encodeAudio,
  encodeSamples,
  SAMPLE_FORMATS,
  type SampleFormat,
} from './formats.js';
export {
  SpectrumAverager,
  toDecibels,
  type AveragedSpectrum,
  type Spectrum,
  type SpectrumOptions,
} from './spectrum.js';
