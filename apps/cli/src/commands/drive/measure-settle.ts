// --measure-settle: times each receiver's retunes, and says what to write in the scenario.
import { quote } from '@tuneplan/documents';
import { formatDuration, type Receiver } from '@tuneplan/model';
import { measureSettle, type SettleOptions } from '@tuneplan/sdr/rtl-tcp';
import { UsageError } from '../../failure.js';
import { note, printable, printJson, printLine } from '../../io/terminal.js';
import { frequencyFlag } from '../cover/values.js';

const FLAG = '--measure-settle';

/** The first frequency lies below the first centre, and the last lies above the second. */
function centersFor(texts: readonly string[], sampleRate: number): [number, number] {
  if (texts.length > 2) throw new UsageError(`${FLAG}: expected one frequency, or two`);
  const [first, last = first] = texts.map((text) => {
    const hertz = frequencyFlag(FLAG, text);
    if (hertz >= sampleRate / 4) return hertz;
    throw new UsageError(`${FLAG}: expected a frequency such as 98.5M, got ${quote(text)}`);
  });
  return [Math.round(first + sampleRate / 4), Math.round(last - sampleRate / 4)];
}

export async function measureSettles(
  frequencies: readonly string[],
  radios: readonly (Receiver & Omit<SettleOptions, 'centers'>)[],
  json: boolean,
): Promise<void> {
  const centers = radios.map(({ sampleRate }) => centersFor(frequencies, sampleRate));
  const longest = new Map<string, number>();
  for (const [receiver, radio] of radios.entries()) {
    note(`Timing the retunes of receiver ${receiver}, which takes about 12 s.`);
    const result = await measureSettle({ ...radio, centers: centers[receiver] });
    const { type } = radio;
    const { settleMs } = result;
    const retunesMs = result.retunesMs.map(Math.ceil);
    longest.set(type, Math.max(longest.get(type) ?? 0, settleMs));
    const range = `${Math.min(...retunesMs)} to ${Math.max(...retunesMs)} ms`;
    await (json
      ? printJson({ version: 1, receiver, type, retunesMs, settleMs })
      : printLine(`Receiver ${receiver} took ${range} to retune.`));
  }
  if (json) return;
  for (const [type, settleMs] of longest) {
    const setting = `settle: ${formatDuration(settleMs)}`;
    await printLine(printable(`In the receiver type ${quote(type)}, write ${setting}`));
  }
}
