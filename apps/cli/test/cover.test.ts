import { dataFile, runCli } from '@tuneplan/test-support';
import { expect, test } from 'vitest';

const AIRFIELD = 'examples/channels/airfield.csv';
const coverOf = (...args) => JSON.parse(runCli(['cover', ...args, '--json']).stdout);

test('typed frequencies give the documented JSON, and what was inferred is told', () => {
  const run = runCli([
    'cover',
    '130.025,131.55',
    '131725',
    'kHz',
    '5G',
    '--receiver',
    'rtl-sdr',
    '--dc-guard',
    '20 kHz',
    '--json',
    '--strict',
  ]);
  expect(JSON.parse(run.stdout)).toMatchObject({
    windows: [
      {
        center: 130_875_000,
        sampleRate: 2_400_000,
        channels: [130_025_000, 131_550_000, 131_725_000],
      },
    ],
    uncovered: [{ frequency: 5e9, reason: expect.stringContaining('outside') }],
  });
  expect(run.stderr).toContain('read as MHz');
  expect(run.status).toBe(1);
});

test('priorities decide what too few receivers cover', () => {
  const channelsWith = (...flags) =>
    coverOf(AIRFIELD, '--receiver', 'rtl-sdr', '--count', '1', ...flags).windows[0].channels;
  expect(channelsWith()).toContain(121_500_000);
  expect(channelsWith('--priority', 'atis=100')).toEqual([127_275_000, 128_600_000]);
});

test('a receiver of your own, several lists and a channel width', () => {
  const own = [
    '--receiver',
    'mine',
    '--range',
    '100-200 MHz',
    '--hole',
    '160M-170M',
    '--sample-rate',
    '20M',
    '--usable',
    '80%',
  ];
  const cover = coverOf(
    AIRFIELD,
    'examples/channels/harbour.csv',
    ...own,
    '--channel-width',
    '25k',
  );
  expect(cover.windows.map(({ channels }) => channels.length)).toEqual([9, 5]);
  expect(cover.uncovered.map(({ reason }) => reason)).toEqual(
    Array(3).fill(expect.stringContaining('hole')),
  );
  expect(cover.channels[0].width).toBe(25_000);
});

test('names from standard input cannot steer the terminal', () => {
  const { stdout } = runCli(['cover', '-', '--receiver', 'rtl-sdr'], {
    input: 'Name,MHz\n\x1b[2Jin,145.5\n\x1b[2Jout,3000',
  });
  expect(stdout).toMatch(/\\u001b\[2Jin[^]*\\u001b\[2Jout/);
  expect(stdout).not.toContain('\x1b');
});

test.each([
  [['145.5'], 'name a receiver with --receiver'],
  [['145.5', '--receiver', 'sdrplay-rsp1a'], '--unit'],
  [['145.5', '--receiver', 'rtl-sdr', '--sample-rate', '2.4'], 'such as 2.4M'],
  [['145.5', '--receiver', 'rtl-sdr', '--hole', '144-146'], 'a band with its unit'],
  [['145.5', '--receiver', 'rtl-sdr,dcguard=20k'], 'did you mean dc-guard'],
  [['145.5', '--receiver', 'rtl-sdr,count=2', '--count', '3'], '--count is 3, but'],
  [['145.5', '--receiver', 'rtl-sdr', '--receiver', 'hackrf'], 'one kind of receiver'],
  [['145.5', '--receiver', 'rtl-sdr', '--priority', '145.5=1e9'], '--priority: '],
  [['14.074', '--receiver', 'rtl-sdr'], "no unit puts it in the receiver's range, 24"],
  [['2m.csv', '--receiver', 'rtl-sdr'], '2m.csv: cannot read it'],
])('%j is refused', (args, message) => {
  expect(runCli(['cover', ...args])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

const airports = dataFile('channels/ourairports-frequencies.csv');
test.skipIf(!airports)('every row of the whole OurAirports file is accounted for', () => {
  const run = runCli(['cover', airports, '--receiver', 'rtl-sdr', '--json']);
  const { status, channels, uncovered, lists } = JSON.parse(run.stdout);
  const [{ repeats, skipped }] = lists;
  expect(status).toBe('optimal');
  expect(channels.length + repeats.length + skipped.length).toBe(30_340);
  const outside = [...channels, ...repeats].filter(({ frequency }) =>
    uncovered.some((other) => other.frequency === frequency && other.reason.startsWith('outside')),
  );
  expect(outside).toHaveLength(94);
  expect(run.stderr).toContain('Skipped 7 rows (the frequency is not positive)');
  expect(run.stderr.split('\n').length).toBeLessThan(10);
});
