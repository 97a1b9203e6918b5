// --power and --detect, which read the same spectra.
import { quote } from '@tuneplan/documents';
import { durationMs } from '@tuneplan/model';
import { Detector, PowerMeter, PowerSweeps, type StaySpectrum } from '@tuneplan/sdr/receive';
import { UsageError } from '../../failure.js';
import { note } from '../../io/terminal.js';
import { bandFlag, frequencyFlag, fromFlag } from '../cover/values.js';
import type { OpenOutput, OutputContext } from './output.js';
import { checkPowerFile, PowerFile } from './power-file.js';
import { refuseStrayFlags, type SignalFlags } from './signal-options.js';

const [NARROWEST_BIN, WIDEST_BIN] = [10, 1_000_000];

function durationFlag(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const milliseconds = fromFlag(flag, () => durationMs(text));
  if (milliseconds > 0) return milliseconds;
  throw new UsageError(`${flag}: expected a time above 0, got ${quote(text)}`);
}

function binFlag(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const width = frequencyFlag('--power-bin', text);
  if (width >= NARROWEST_BIN && width <= WIDEST_BIN) return width;
  throw new UsageError(`--power-bin: expected 10 Hz to 1 MHz, got ${quote(text)}`);
}

function detectorFor(flags: SignalFlags, context: OutputContext): (spectrum: StaySpectrum) => void {
  // Only the detector adds requests, and it knows its own.
  const { planner, asked: requests } = context;
  const detector = new Detector({
    threshold: flags.detectThreshold,
    silenceMs: durationFlag('--detect-silence', flags.detectSilence),
    maxTracks: flags.detectMax,
    ignore: flags.ignore?.map((text) => bandFlag('--ignore', text)),
  });
  return (spectrum) => {
    const { events, tracks, remove } = detector.observe(spectrum, requests);
    if (tracks.length + remove.length > 0) planner.put({ tracks }, { remove });
    for (const event of events) context.report(event);
  };
}

export function prepareSurvey(flags: SignalFlags, context: OutputContext): OpenOutput | undefined {
  refuseStrayFlags(flags, 'power');
  refuseStrayFlags(flags, 'detect');
  if (flags.ignore && !flags.detect) throw new UsageError('--ignore needs --detect');
  const { power: path } = flags;
  if (path === undefined && !flags.detect) return undefined;
  const { scenario } = context.planner;
  if (scenario.surveys.length === 0) {
    throw new UsageError(
      `${flags.detect ? '--detect' : '--power'}: the scenario has no surveys; add one, such as {id: ism, band: [433 MHz, 435 MHz], rate: 0.1}`,
    );
  }
  const binWidth = binFlag(flags.powerBin);
  const intervalMs = durationFlag('--power-interval', flags.powerInterval);
  if (path !== undefined) checkPowerFile(path);
  const sweeps =
    path === undefined
      ? undefined
      : fromFlag('--power-bin', () => new PowerSweeps(scenario, { binWidth, intervalMs }));
  const detect = flags.detect ? detectorFor(flags, context) : undefined;

  return async () => {
    const file =
      path === undefined ? undefined : await PowerFile.open(path, (event) => context.report(event));
    let hasMeasured = false;
    const meter = new PowerMeter({
      bands: scenario.surveys.map(({ band }) => band),
      binWidth,
      write(spectrum) {
        hasMeasured = true;
        if (sweeps) file?.write(sweeps.add(spectrum));
        detect?.(spectrum);
      },
    });
    return {
      take: (run) => meter.take(run),
      endStay: (stay) => meter.endStay(stay),
      async close() {
        if (sweeps) file?.write(sweeps.finish());
        await file?.close();
        if (!hasMeasured) note('No stay on a survey gave enough true samples for a spectrum.');
      },
    };
  };
}
