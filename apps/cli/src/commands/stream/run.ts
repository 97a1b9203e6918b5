import { idlePriorities } from '@tuneplan/model';
import type { StrategyName } from '@tuneplan/planner';
import { warmUp } from '@tuneplan/planner/stream';
import { UsageError } from '../../failure.js';
import { readLines } from '../../io/lines.js';
import { readScenario } from '../../io/scenario.js';
import { note, printLine } from '../../io/terminal.js';
import { describeGivenUp } from '../../views/deadlines.js';
import { describeUnservable } from '../../views/score.js';
import { Session } from './session.js';
import { StateFile } from './state-file.js';

export interface StreamFlags {
  start?: string;
  seed: number;
  strategy: StrategyName;
  state?: string;
  sync: boolean;
  warmUp: boolean;
}

export async function stream(path: string, flags: StreamFlags): Promise<void> {
  if (path === '-')
    throw new UsageError('standard input carries the messages, so the scenario must be a file');
  const scenario = await readScenario(path, flags.start);
  const file = flags.state === undefined ? undefined : new StateFile(flags.state, flags.sync);
  const session = await Session.open(scenario, flags, file);
  const { planner } = session;
  for (const entry of planner.unservable) note(describeUnservable(entry));
  for (const entry of planner.givenUp) note(describeGivenUp(entry));
  for (const { reason } of idlePriorities(planner.scenario, planner.unservable)) note(reason);
  if (flags.warmUp) await warmUp(planner);

  for await (const line of readLines('-')) {
    await printLine(await session.replyTo(line));
    session.compactIfDue();
  }
  session.end();
}
