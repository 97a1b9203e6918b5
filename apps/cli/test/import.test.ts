import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPlans, parseScenario } from '@tuneplan/model';
import { createPlanner } from '@tuneplan/planner';
import { runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, expect, test } from 'vitest';

const folder = scratchFolder(afterAll);

test('too few receivers share a list in time, and keep its deadlines', async () => {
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
        { preset: 'rtl-sdr', perNode: 2, dcGuard: 0.02, settle: '140 ms' },
        { preset: 'airspy-mini', dcGuard: 0, settle: '107 ms' },
      ],
    },
    surveys: [{ band: [144, 146], every: '5 s' }],
    noise: [{ band: [87.5, 108] }],
  });
  expect(scenario.tracks.map(({ every }) => every)).toEqual(
    Array(17).fill('1 s').with(3, '250 ms'),
  );
  const planner = await createPlanner(scenario);
  const result = checkPlans(
    scenario,
    Array.from({ length: 20 }, () => planner.nextPlan()),
  );
  expect(result).toMatchObject({ faults: [], starved: 0, late: 0, unservable: [] });
  expect(result.shortfall).toBeLessThan(0.05);
});

test('a dwell and a settling time go to all, or to the one that is named', () => {
  const { stdout, stderr } = runCli([
    ...['import', '145.5M', '433.92M', '--sweep', '118-137M', '--sweep', '156-162M'],
    ...['--receiver', 'rtl-sdr', '--receiver', 'hackrf', '--receiver', 'airspy-r2'],
    ...['--dwell', '433.92M=1,5s', '--dwell', '500ms', '--dwell', '118-137 MHz=0'],
    ...['--settle', 'HackRF=0', '--settle', '20ms', '--settle', 'airspy-r2=0.3s'],
  ]);
  const { system, tracks, surveys } = parseScenario(stdout);
  expect(system.receiverTypes.map(({ settle }) => settle)).toEqual(['20 ms', '0 ms', '300 ms']);
  expect([...tracks, ...surveys].map(({ every, dwell }) => [every, dwell])).toEqual([
    ['2 s', '500 ms'],
    ['2 s', '1.5 s'],
    ['10 s', undefined],
    ['10 s', '500 ms'],
  ]);
  expect(stderr.match(/^.* settles for .*whole slots/gm)).toEqual([
    'airspy-r2 settles for 300 ms, so each retune costs it whole slots',
  ]);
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
  [['145.5', '--rate', 'every 100 ms'], 'more often than once a slot'],
  [['145.5', '--dwell', '2'], '--dwell: expected a time with its unit'],
  [['145.5', '--dwell', 'Tower=2s'], '--dwell: no channel has the name'],
  [['145.5', '--settle', 'hackrf=2ms'], '--settle: expected the name of a --receiver ("rtl-sdr")'],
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
