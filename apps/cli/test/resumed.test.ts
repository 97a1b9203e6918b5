// Runs that earlier releases began, and today's build goes on with. Never regenerate these files.
//
// Each folder of fixtures/resumed is named for the commit whose `stream` wrote it. That answered
// messages.jsonl with replies.jsonl, and left state-N.json when its input ended after N messages.
// journal.txt was left by `kill -9` after 9 messages, in a stream that had resumed state-3.json.
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenario, PlanChecker, restorePlanner } from '@tuneplan/planner';
import { answerMessage } from '@tuneplan/planner/stream';
import { runCli, scratchFolder } from '@tuneplan/test-support';
import { afterAll, describe, expect, test } from 'vitest';

const fixtures = join(import.meta.dirname, 'fixtures/resumed');
const scratch = scratchFolder(afterAll);
const linesOf = (text) => text.trimEnd().split('\n');
const STATUS = '{"op":"status"}';
/** Enough to pass the user request `soon`, and the longest deadline twice. */
const LATER = Array(60).fill('{"op":"plan"}');

describe.each(readdirSync(fixtures))('%s', (run) => {
  const file = (name) => join(fixtures, run, name);
  const read = (name) => readFileSync(file(name), 'utf8');
  const messages = linesOf(read('messages.jsonl'));
  const released = linesOf(read('replies.jsonl')).map((line) => JSON.parse(line));
  const snapshotAfter = (count) => JSON.parse(read(`state-${count}.json`)).snapshot;

  async function answer(snapshot, lines) {
    const planner = await restorePlanner(snapshot);
    return lines.map((line) => JSON.parse(answerMessage(planner, line).reply));
  }

  function stream(name, lines) {
    const state = join(scratch, `${run}-${name}`);
    copyFileSync(file(name), state);
    const strategy = ['--strategy', snapshotAfter(3).strategy];
    const args = ['stream', file('scenario.yaml'), '--state', state, '--no-warm-up', ...strategy];
    const { status, stdout, stderr } = runCli(args, { input: lines.join('\n') });
    expect(status, stderr).toBe(0);
    return linesOf(stdout).map((line) => JSON.parse(line));
  }

  /** The requests and the clock are those that the release had after `count` messages. */
  function expectStanding(status, count) {
    const { scenario, plans, slots } = snapshotAfter(count);
    expect(status).toMatchObject({ ok: true, scenario, plans, slots });
  }

  /** Judges the whole run from slot 0, so that a deadline cannot slip where the releases meet. */
  function expectSound(replies) {
    const sent = [...messages, ...LATER].map((line) => JSON.parse(line));
    expect(replies.map(({ ok, error }) => error ?? ok)).toEqual(sent.map(() => true));
    const checker = new PlanChecker(parseScenario(read('scenario.yaml')));
    sent.forEach(({ op, ids, tracks }, at) => {
      if (op === 'put') checker.put({ tracks });
      else if (op === 'remove') checker.remove(ids);
      else checker.add(replies[at].plan);
    });
    const { faults, goals } = checker.result();
    const announced = new Set(replies.flatMap(({ givenUp = [] }) => givenUp.map(({ id }) => id)));
    const promised = goals.filter(({ id }) => !announced.has(id));
    expect(faults).toEqual([]);
    expect(promised.filter(({ late }) => late)).toEqual([]);
    // Giving up everything would pass the line above.
    expect(promised.map(({ id }) => id)).toContain('late');
  }

  test.each([3, 9, 16])('goes on from the snapshot after %i messages', async (count) => {
    const lines = [STATUS, ...messages.slice(count), ...LATER];
    const [status, ...replies] = await answer(snapshotAfter(count), lines);
    expectStanding(status, count);
    expectSound([...released.slice(0, count), ...replies]);
  });

  test('goes on from a state file', () => {
    const [status, ...replies] = stream('state-9.json', [STATUS, ...messages.slice(9), ...LATER]);
    expectStanding(status, 9);
    expectSound([...released.slice(0, 9), ...replies]);
  });

  // The first release wrote no journals.
  if (!existsSync(file('journal.txt'))) return;
  test('goes on from a journal', async () => {
    const [status, ...replies] = stream('journal.txt', [STATUS, ...messages.slice(9), ...LATER]);
    expectStanding(status, 9);
    // What was last seen follows the plans that today's planner makes of the records.
    const replayed = await answer(snapshotAfter(3), messages.slice(3, 9));
    expectSound([...released.slice(0, 3), ...replayed, ...replies]);
  });
});
