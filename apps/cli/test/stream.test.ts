import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { LIMITS } from '@tuneplan/model';
import { createPlanner, parseScenario, TuneplanError } from '@tuneplan/planner';
import {
  cliPath,
  repositoryFile,
  runCli,
  scratchFolder,
  StreamClient,
} from '@tuneplan/test-support';
import { track } from '../../../packages/model/test/small-systems.js';
import { answer } from '../src/commands/stream/messages.js';

const folder = scratchFolder(afterAll);
const SCENARIO = repositoryFile('examples/coastal-watch.yaml');
const PLAN = '{"op":"plan"}';
const STATUS = '{"op":"status"}';
const put = (requests) => JSON.stringify({ op: 'put', ...requests });
const parsed = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const converse = (lines, ...flags) =>
  parsed(
    runCli(['stream', SCENARIO, '--no-warm-up', ...flags], { input: lines.join('\n') }).stdout,
  );

test('answers each message in order, in the scenario’s unit, as the library does', async () => {
  const tracks = [track('new', 2000, 2010), track('nowhere', 5000, 5010)];
  const planner = await createPlanner(parseScenario(readFileSync(SCENARIO)), { seed: 3 });
  expect(
    converse([put({ tracks }), PLAN, '{"op":"remove","ids":["ferry"]}', PLAN], '--seed', '3'),
  ).toEqual([
    { ok: true, unservable: planner.put({ tracks }) },
    { ok: true, plan: planner.nextPlan() },
    { ok: true, ...planner.remove(['ferry']) },
    { ok: true, plan: planner.nextPlan() },
  ]);
  expect(planner.unservable).toMatchObject([{ id: 'nowhere' }]);
});

test('a bad message gets an error, changes nothing, and the stream goes on', () => {
  const good = track('good', 2000, 2010);
  const bad = [
    ['', 'syntax'],
    ['{"op":', 'syntax'],
    ['[]', 'invalid-input'],
    ['{"op":"paln"}', 'invalid-input'],
    ['{"op":"plan","count":2}', 'invalid-input'],
    ['{"op":"remove","ids":["ferry","nobody"]}', 'unknown-id'],
    [put({ tracks: [good, track('reversed', 2, 1)] }), 'invalid-input'],
    [put({ tracks: [good], noise: [{ id: 'n', band: [9010, 9011] }] }), 'user-conflict'],
    [put({ track: [good] }), 'invalid-input'],
    [put({ tracks: [track('x'.repeat(LIMITS.jsonBytes), 1, 2)] }), 'limit-exceeded'],
  ];
  const replies = converse([...bad.map(([line]) => line), PLAN]);
  expect(replies.pop()).toEqual(converse([PLAN])[0]);
  expect(replies).toEqual(
    bad.map(([, code]) => ({ ok: false, error: { code, message: expect.any(String) } })),
  );
});

test('any message gives an answer or a clear error', async () => {
  const planner = await createPlanner(parseScenario(readFileSync(SCENARIO)));
  const number = fc.oneof(
    fc.double(),
    fc.integer({ min: 900, max: 3300 }),
    fc.double({ min: 0, max: 1 }),
  );
  const band = fc
    .array(number, { minLength: 2, maxLength: 2 })
    .map((ends) => ends.sort((a, b) => a - b));
  const id = fc.constantFrom('a', 'ferry', '__proto__');
  const gain = fc.record({ now: number, ifMeasured: number, ifMissed: number });
  const emitters = fc.array(fc.record({ band }), { maxLength: 2 });
  const message = fc.oneof(
    fc.jsonValue(),
    fc.record(
      {
        op: fc.constantFrom('put', 'remove', 'plan', 'status'),
        tracks: fc.jsonValue(),
        ids: fc.array(id),
      },
      { requiredKeys: ['op'] },
    ),
    fc.record({
      op: fc.constant('put'),
      tracks: fc.tuple(
        fc.oneof(
          fc.record({ id, emitters, rate: number }),
          fc.record({ id, emitters, maxRate: number, gain }),
        ),
      ),
    }),
    fc.record({ op: fc.constant('put'), surveys: fc.tuple(fc.record({ id, band, rate: number })) }),
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string(),
        message.map((value) => JSON.stringify(value)),
      ),
      (line) => {
        try {
          answer(planner, line);
        } catch (error) {
          expect(error).toBeInstanceOf(TuneplanError);
          return;
        }
        // JSON has no NaN or Infinity, so a snapshot with one could not be opened again.
        expect(JSON.stringify(planner.nextPlan() && planner.snapshot().memory)).not.toContain(
          'null',
        );
      },
    ),
    { numRuns: 3000 },
  );
});

describe('--state', () => {
  const script = Array.from({ length: 40 }, (_, at) => [
    put({ tracks: [track(`t${at % 7}`, 1500 + 20 * at, 1510 + 20 * at)] }),
    PLAN,
  ]).flat();

  test('after kill -9 at any moment, all that was answered is there and the run goes on unchanged', async () => {
    const state = join(folder, 'killed.state');
    const expected = converse(script);
    let next = 0;
    for (let round = 0; next < script.length; round++) {
      const client = new StreamClient([
        SCENARIO,
        '--state',
        state,
        ...(round % 4 ? ['--no-warm-up'] : []),
      ]);
      const { plans } = JSON.parse((await client.send([STATUS]))[0]);
      // The one message that was under way may have been saved without its answer.
      expect(plans).toBeGreaterThanOrEqual(Math.floor(next / 2));
      next = Math.max(next, 2 * plans);
      const first = await client.send(script.slice(next, next + 8));
      const pending = client.send(script.slice(next + 8));
      await setTimeout(3 * round);
      client.process.kill('SIGKILL');
      const replies = [
        ...first,
        ...(await pending).filter((line) => /^\{"ok":true.*[\]}]\}$/.test(line)),
      ].slice(0, script.length - next);
      expect(replies.map((line) => JSON.parse(line))).toEqual(
        expected.slice(next, (next += replies.length)),
      );
      await client.close();
    }
    expect(
      readdirSync(folder).filter((name) => name.includes('killed')).length,
    ).toBeLessThanOrEqual(2);
  });

  test('a damaged or foreign file is refused by name and left untouched', () => {
    const state = join(folder, 'refused.state');
    converse([PLAN], '--state', state);
    const good = readFileSync(state, 'utf8');
    const cases = [
      [good.slice(0, 500), [SCENARIO], 'damaged'],
      ['', [SCENARIO], 'damaged'],
      [good.replace('"plans":1', '"plans":2'), [SCENARIO], 'checksum'],
      [good.replace('"version":1', '"version":2'), [SCENARIO], 'version 1'],
      ['{"version":1}', [SCENARIO], 'not a tuneplan state file'],
      [good, ['examples/overloaded.yaml'], 'another system'],
      [good, [SCENARIO, '--strategy', 'thesis'], 'strategy "balanced"'],
    ];
    for (const [content, args, reason] of cases) {
      writeFileSync(state, content);
      const { status, stdout, stderr } = runCli(['stream', ...args, '--state', state], {
        input: PLAN,
      });
      expect([status, stdout, readFileSync(state, 'utf8')]).toEqual([2, '', content]);
      expect(stderr).toMatch(new RegExp(`refused.state: .*${reason}`));
    }
  });

  test('a write that is cut short is an error reply, and the old file stays whole', () => {
    const state = join(folder, 'full.state');
    converse([PLAN], '--state', state);
    const before = readFileSync(state, 'utf8');
    // A limit on file size fails a write halfway, as a full disk does.
    const limited = spawnSync(
      'bash',
      [
        '-c',
        'ulimit -f 4; exec "$@"',
        '-',
        process.execPath,
        cliPath,
        'stream',
        SCENARIO,
        '--state',
        state,
      ],
      { input: [script[0], PLAN, STATUS].join('\n'), encoding: 'utf8' },
    );
    const failure = { ok: false, error: { code: 'state-not-saved' } };
    expect(parsed(limited.stdout)).toMatchObject([failure, failure, { ok: true, plans: 1 }]);
    expect(readFileSync(state, 'utf8')).toBe(before);
  });

  test('a second stream on the same file cannot overwrite what the first has answered', async () => {
    const args = [SCENARIO, '--no-warm-up', '--state', join(folder, 'shared.state')];
    const [first, second] = [new StreamClient(args), new StreamClient(args)];
    await second.send([STATUS]);
    await first.send([PLAN]);
    expect((await second.send([PLAN]))[0]).toContain('another process has changed it');
    expect(JSON.parse((await first.send([PLAN]))[0]).plan.index).toBe(1);
    await Promise.all([first.close(), second.close()]);
  });

  test('a message that could not be saved has no effect once saving works again', async () => {
    const home = join(folder, 'comes-and-goes');
    mkdirSync(home);
    const client = new StreamClient([SCENARIO, '--state', join(home, 'state')]);
    await client.send([PLAN]);
    rmSync(home, { recursive: true });
    expect((await client.send(script.slice(0, 2))).join()).not.toContain('"ok":true');
    mkdirSync(home);
    expect(JSON.parse((await client.send([PLAN]))[0])).toEqual(converse([PLAN, PLAN])[1]);
    await client.close();
  });
});
