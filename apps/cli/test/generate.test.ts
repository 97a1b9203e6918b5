import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenario, resolveScenario } from '@tuneplan/model';
import { experimentScenario, standardScenario } from '@tuneplan/simulator';
import { runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, expect, test } from 'vitest';

const folder = scratchFolder(afterAll);
const read = (text: string) => resolveScenario(parseScenario(text));

test("by default it prints the library's standard scenario, to the hertz", () => {
  const { stdout } = runCli(['generate']);
  expect(JSON.parse(stdout).unit).toBe('MHz');
  expect(read(stdout)).toEqual(standardScenario());
});

test('every flag reaches the scenario, and a file gets the format of its name', () => {
  const path = join(folder, 'mine.yml');
  const flags =
    '--load 3 --tracks 30 --emitters 2 --limited 0.5 --survey-rate 0.25 --size 2 --seed 9';
  expect(runCli(['generate', ...flags.split(' '), '-o', path])).toMatchObject({
    status: 0,
    stdout: '',
  });
  const text = readFileSync(path, 'utf8');
  expect(text).toMatch(/^version: 1\n/);
  expect(read(text)).toEqual(
    standardScenario({
      load: 3,
      tracks: 30,
      emitters: 2,
      limited: 0.5,
      surveyRate: 0.25,
      size: 2,
      seed: 9,
    }),
  );
});

test("an experiment's scenario can be planned", () => {
  const { stdout } = runCli(['generate', 'bandwidth', '--limited', '0.4']);
  expect(read(stdout)).toEqual(experimentScenario('bandwidth', { limited: 0.4 }));
  expect(runCli(['plan', '-', '--strict'], { input: stdout }).status).toBe(0);
});

test.each([
  ['--limited 30', 'Expected a number from 0 to 1'],
  ['--tracks 1000000000', 'tracks: 1,000,000,001 requests, over the limit of 50,000'],
  ['--tracks 40000', 'use --format json'],
])('%s is refused, and writes nothing', (flags, message) => {
  const path = join(folder, 'refused.yaml');
  expect(runCli(['generate', ...flags.split(' '), '-o', path])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(path)).toBe(false);
});
