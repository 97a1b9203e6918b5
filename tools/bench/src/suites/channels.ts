// The filter bank alone, on 2.4 MS/s. The argument, if any, is a peer: a program that takes the number
// of channels, their rate and the seconds of signal, and prints the processor seconds that it used.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { BankChannel, FilterBank } from '@tuneplan/signal';
import { markdownTable, median } from '../figures.js';

const [INPUT_RATE, PIECE, SECONDS, ROUNDS] = [2_400_000, 120_000, 10, 5];
const CASES = [
  { count: 4, outputRate: 250_000, target: 3 },
  { count: 32, outputRate: 24_000 },
  { count: 128, outputRate: 24_000, target: 5 },
  { count: 32, outputRate: 22_050 },
];
/** In the first channel, and a whole number of turns in a piece. */
const TONE = -999_000;

/** Processor seconds. */
function filter(count: number, outputRate: number, samples: Float32Array): number {
  const bank = new FilterBank(INPUT_RATE);
  const channels = Array.from({ length: count }, (_, at) => {
    const offset = -1_000_037 + (2_000_000 * at) / count;
    return new BankChannel({ inputRate: INPUT_RATE, outputRate, offset });
  });
  let outputs: Float32Array[] = [];
  const before = process.cpuUsage();
  for (let done = 0; done < SECONDS * INPUT_RATE; done += PIECE) {
    const blocks = bank.process(samples);
    outputs = channels.map((channel) => channel.process(blocks));
  }
  const { user, system } = process.cpuUsage(before);
  const [heard, other] = [outputs[0], outputs[count - 1]].map(([i, q]) => Math.hypot(i, q));
  assert(Math.abs(heard - 1) < 1e-3 && other < 10 ** -3.5, `levels of ${heard} and ${other}`);
  return (user + system) / 1e6;
}

export async function run([peer]: readonly string[]): Promise<void> {
  const samples = Float32Array.from({ length: 2 * PIECE }, (_, at) =>
    (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * TONE * (at >> 1)) / INPUT_RATE),
  );
  const row = markdownTable('channels', 'share of one core', "the peer's", 'ratio', 'target');
  const percent = (seconds: number): string => `${((100 * seconds) / SECONDS).toFixed(2)}%`;
  for (const { count, outputRate, target } of CASES) {
    // A peer that only transforms cannot make every rate.
    const isCompared = peer !== undefined && outputRate % 1000 === 0;
    const args = [count, outputRate, SECONDS].map(String);
    const rounds = Array.from({ length: ROUNDS }, () => [
      filter(count, outputRate, samples),
      isCompared ? Number(execFileSync(peer, args, { stdio: 'pipe' })) : NaN,
    ]);
    const [ours, theirs] = [0, 1].map((at) => median(rounds.map((round) => round[at])));
    const outcome = target ? `${target}: ${ours <= target * theirs ? 'met' : 'MISSED'}` : '';
    const compared = isCompared
      ? [percent(theirs), (ours / theirs).toFixed(1), outcome]
      : ['', '', ''];
    row(`${count} at ${outputRate / 1000} kS/s`, percent(ours), ...compared);
  }
}
