import { TuneplanError } from '@tuneplan/model';
import { createPlanner, restorePlanner, type Snapshot, type StrategyName } from '@tuneplan/planner';
import { blamingFile, UsageError } from '../../failure.js';
import { systemReason } from '../../io/files.js';
import { readLines } from '../../io/lines.js';
import { readScenario } from '../../io/scenario.js';
import { note, printLine } from '../../io/terminal.js';
import { describeUnservable } from '../../views/score.js';
import { answer, failure } from './messages.js';
import { loadState, stateSaver } from './state-file.js';
import { warmUp } from './warm-up.js';

export interface StreamFlags {
  seed: number;
  strategy: StrategyName;
  state?: string;
  warmUp: boolean;
}

export async function stream(path: string, flags: StreamFlags): Promise<void> {
  const { seed, strategy, state } = flags;
  if (path === '-')
    throw new UsageError('standard input carries the messages, so the scenario must be a file');
  const scenario = await readScenario(path);
  const found = state === undefined ? undefined : await loadState(state);
  const saver = state === undefined ? undefined : stateSaver(state);
  let planner = found
    ? await blamingFile(String(state), () => restorePlanner(found, { strategy, scenario }))
    : await createPlanner(scenario, { seed, strategy });
  let saved = planner.snapshot();
  if (found) note(`Resumed at slot ${saved.slots}, with the requests in ${state}.`);
  for (const entry of planner.unservable) note(describeUnservable(entry));
  if (flags.warmUp && strategy === 'balanced') await warmUp(saved);

  // A change is on disk before it is answered, and one that cannot be saved is undone.
  const save = async (saveState: (snapshot: Snapshot) => void): Promise<string | undefined> => {
    try {
      const snapshot = planner.snapshot();
      saveState(snapshot);
      saved = snapshot;
      return undefined;
    } catch (error) {
      planner = await restorePlanner(saved);
      return failure('state-not-saved', `${state}: cannot write it: ${systemReason(error)}`);
    }
  };
  const replyTo = async (line: string | TuneplanError): Promise<string> => {
    try {
      if (line instanceof TuneplanError) throw line;
      const { reply, changed } = answer(planner, line);
      const unsaved = changed && saver ? await save(saver) : undefined;
      return unsaved ?? reply;
    } catch (error) {
      if (!(error instanceof TuneplanError)) throw error;
      return failure(error.code, error.message);
    }
  };
  for await (const line of readLines('-')) await printLine(await replyTo(line));
}
