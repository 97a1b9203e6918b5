// Surveys, detection, faulty servers and processor time, through the built `drive`.
// Arguments: one of `ROWS` (by default all), then the seconds of each run, then the seeds,
// or for cpu the `main.js` of another build.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { carriers } from '../signals/carriers.js';
import { cpu } from '../signals/cpu.js';
import { decoders } from '../signals/decoders.js';
import { detect } from '../signals/detect.js';
import { faults, realServer, retunes } from '../signals/servers.js';
import { soapy } from '../signals/soapy.js';

const ROWS = { carriers, detect, cpu, decoders, faults, retunes, 'rtl-tcp': realServer, soapy };

export async function run([name, seconds, ...rest]: readonly string[]): Promise<void> {
  const [baseline, seeds] = name === 'cpu' ? [rest.at(0), []] : [undefined, rest];
  const chosen = Object.entries(ROWS).filter(([row]) => name === undefined || row === name);
  if (chosen.length === 0) throw new Error(`Choose from: ${Object.keys(ROWS).join(', ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'tuneplan-'));
  try {
    for (const [, measure] of chosen) {
      await measure({
        folder,
        baseline,
        seconds: seconds === undefined ? undefined : Number(seconds),
        seeds: seeds.length > 0 ? seeds.map(Number) : [1],
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
