import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import {
  PlanChecker,
  type CheckResult,
  type Plan,
  type RequestsInput,
  type Scenario,
} from '@tuneplan/model';
import { churn } from '@tuneplan/simulator';
import { StreamClient } from '@tuneplan/test-support';
import { timed } from './figures.js';

export interface Cycle {
  /** From sending a remove, a put of every track and a plan message to having all three replies. */
  readonly ms: number;
  /**
   * The remove, the put and the plan's reply, a line each. Bytes lie outside the heap: thousands of
   * kept objects would make this process collect garbage while it times the other.
   */
  readonly lines: Buffer;
  readonly stderr: Readable;
  readonly pid: number;
}

/**
 * Runs the built `tuneplan stream` under churn, for as long as cycles are taken. `rewrite` changes
 * the requests on their way to it, and `command` is the path of another build.
 */
export async function* churnedStream(
  scenario: Scenario,
  seed: number,
  saving = false,
  rewrite = (requests: Scenario): RequestsInput => requests,
  command?: string,
): AsyncGenerator<Cycle> {
  const folder = mkdtempSync(join(tmpdir(), 'tuneplan-'));
  const path = join(folder, 'scenario.json');
  writeFileSync(path, JSON.stringify({ ...scenario, ...rewrite(scenario) }));
  const client = new StreamClient(
    [path, '--seed', String(seed), ...(saving ? ['--state', join(folder, 'state')] : [])],
    command,
  );
  try {
    // The process's own start is not part of any plan.
    await client.send(['{"op":"status"}']);
    for (const { removed, tracks } of churn(scenario, seed)) {
      const put = { op: 'put', tracks: rewrite({ ...scenario, tracks }).tracks };
      const lines = [{ op: 'remove', ids: removed }, put, { op: 'plan' }].map((message) =>
        JSON.stringify(message),
      );
      const { result: replies, ms } = await timed(() => client.send(lines));
      if (replies.filter((reply) => reply.startsWith('{"ok":true')).length < lines.length) {
        throw new Error(`the stream answered ${replies.join(' ').slice(0, 300)}`);
      }
      const kept = Buffer.from([lines[0], lines[1], replies[2]].join('\n'));
      yield { ms, lines: kept, stderr: client.process.stderr, pid: client.process.pid as number };
    }
  } finally {
    await client.close();
    rmSync(folder, { recursive: true });
  }
}

function readCycle({ lines }: Cycle): {
  remove: string[];
  tracks: RequestsInput['tracks'];
  plan: Plan;
} {
  const [removal, put, reply] = String(lines)
    .split('\n')
    .map((line) => JSON.parse(line));
  return { remove: removal.ids, tracks: put.tracks, plan: reply.plan };
}

/**
 * Checks cycles that follow one another, from anywhere in a run. `rewrite` is what the stream was
 * given. Throws if a rule is broken.
 */
export function checkCycles(
  scenario: Scenario,
  cycles: readonly Cycle[],
  rewrite = (requests: Scenario): RequestsInput => requests,
): CheckResult {
  const first = readCycle(cycles[0]);
  const checker = new PlanChecker(
    { ...scenario, ...rewrite(scenario), tracks: first.tracks },
    { firstSlot: first.plan.firstSlot },
  );
  checker.add(first.plan);
  for (const cycle of cycles.slice(1)) {
    const { remove, tracks, plan } = readCycle(cycle);
    checker.put({ tracks }, { remove });
    checker.add(plan);
  }
  const result = checker.result();
  const [fault] = result.faults;
  if (fault) throw new Error(`slot ${fault.slot}: ${fault.message}`);
  return result;
}

/** The shortfall of the tracks alone, each over its lifetime. Throws if a rule is broken. */
export function trackShortfall(scenario: Scenario, cycles: readonly Cycle[]): number {
  return checkCycles({ ...scenario, surveys: [] }, cycles).shortfall;
}
