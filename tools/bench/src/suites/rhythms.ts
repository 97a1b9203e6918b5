// Learning rhythms. The arguments choose among `catching`, `calibration`, `crowd` and `month`.
import { seeds } from '@tuneplan/test-support';
import { judgeForecasts, KINDS } from '@tuneplan/test-support/rhythms';
import { markdownTable, median } from '../figures.js';
import { catching } from '../rhythms/catching.js';
import { crowd, month } from '../rhythms/costs.js';

function calibration(): void {
  const row = markdownTable(
    ...['transmitter', 'gaps ahead', 'foretold', 'expected ÷ heard', 'median spread, ms'],
    ...['within 1', 'within 2', 'within 3'],
  );
  for (const [name, kind] of Object.entries(KINDS)) {
    for (const gapsAhead of [0, 20]) {
      const { errors, spreadsMs, expected, audible } = judgeForecasts(kind, seeds(100), gapsAhead);
      const within = (spreads: number): string =>
        (errors.filter((error) => error <= spreads).length / errors.length).toFixed(3);
      const shares = [errors.length, expected].map((count) => (count / audible).toFixed(3));
      row(name, gapsAhead, ...shares, Math.round(median(spreadsMs)), ...[1, 2, 3].map(within));
    }
  }
}

const PARTS: Record<string, () => void> = { catching, calibration, crowd, month };

export async function run(chosen: readonly string[]): Promise<void> {
  const names = Object.keys(PARTS);
  for (const name of chosen.length > 0 ? chosen : names) {
    if (!names.includes(name))
      throw new Error(`expected one of ${names.join(', ')}, got "${name}"`);
    PARTS[name]();
  }
}
