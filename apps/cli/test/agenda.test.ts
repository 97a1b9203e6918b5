import { expect, it } from 'vitest';
import { runCli } from '@tuneplan/test-support';

const [passes, bands] = ['passes', 'bands'].map((name) => `examples/appointments/${name}.yaml`);

it('keeps in a run what the agenda says, as the checker counts it', () => {
  const start = '--start=2027-03-01T14:00Z';
  const agenda = JSON.parse(runCli(['agenda', passes, start, '--span=20min', '--json']).stdout);
  expect(agenda.appointments.map(({ id, kept, fromMs }) => [id, kept, fromMs])).toEqual([
    ['meteor', true, 120_000],
    ['iss', false, 600_000],
  ]);
  const { stdout, stderr } = runCli(['plan', passes, start, '--plans=60', '--format=jsonl']);
  expect(stderr).toContain('missed: iss at 2027-03-01 14:10:00 UTC: the receivers go to "meteor"');
  const checked = runCli(['check', passes, '-', start, '--json'], { input: stdout });
  expect(JSON.parse(checked.stdout)).toMatchObject({
    faults: [],
    appointments: { kept: 1, missed: 1 },
  });
});

it('takes bands in turn, and refuses a start without an offset', () => {
  expect(runCli(['agenda', bands, '--span=1h']).stdout).toContain(
    'Of 31 appointments, 30 will be kept.',
  );
  expect(runCli(['agenda', bands, '--start=2027-03-01T14:00'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--start: expected an offset'),
  });
});
