import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPlans, parseScenario } from '@tuneplan/model';
import { createPlanner } from '@tuneplan/planner';
import { runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, expect, test } from 'vitest';

const folder = scratchFolder(afterAll);

test('too few receivers share a list in time, and meet its rates', async () => {
  const { stdout } = runCli([
    ...[
      'import',
      'examples/channels/airfield.csv',
      'examples/channels/harbour.csv',
      '--dc-guard',
      '20k',
    ],
    ...['--receiver', 'rtl-sdr', '--receiver', 'rtl-sdr', '--receiver', 'airspy-mini,dc-guard=0'],
    ...[
      '--rate',
      'every 1 s',
      '--rate',
      'Guard=always',
      '--sweep',
      '144-146M=every 5 s',
      '--avoid',
      '87.5-108M',
    ],
  ]);
  const scenario = parseScenario(stdout);
  expect(scenario).toMatchObject({
    system: {
      receiverTypes: [
        { preset: 'rtl-sdr', perNode: 2, dcGuard: 0.02 },
        { preset: 'airspy-mini', dcGuard: 0 },
      ],
    },
    surveys: [{ band: [144, 146], rate: 0.05 }],
    noise: [{ band: [87.5, 108] }],
  });
  expect(scenario.tracks.map(({ rate }) => rate)).toEqual(Array(17).fill(0.25).with(3, 1));
  const planner = await createPlanner(scenario);
  const result = checkPlans(
    scenario,
    Array.from({ length: 20 }, () => planner.nextPlan()),
  );
  expect(result).toMatchObject({ faults: [], starved: 0, unservable: [] });
  expect(result.shortfall).toBeLessThan(0.05);
});

test('it never writes over its list', () => {
  const list = join(folder, 'list.txt');
  writeFileSync(list, '145.5\n');
  expect(runCli(['import', list, '--receiver', 'rtl-sdr', '-o', list]).status).toBe(2);
  expect(readFileSync(list, 'utf8')).toBe('145.5\n');
});

test.each([
  [[], 'nothing to listen to'],
  [['145.5', '--rate', 'often'], '--rate: expected a rate such as "every 2 s"'],
  [['--sweep', '2.4-2.5G'], "outside every receiver's range"],
])('%j is refused', (args, message) => {
  expect(runCli(['import', '--receiver', 'rtl-sdr', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('--count holds for each receiver that sets no count of its own', () => {
  const receivers = ['--receiver', 'rtl-sdr', '--receiver', 'hackrf,count=1'];
  const { stdout } = runCli(['import', '145.5M', ...receivers, '--count', '3']);
  expect(stdout.match(/perNode: \d+/g)).toEqual(['perNode: 3', 'perNode: 1']);
});
