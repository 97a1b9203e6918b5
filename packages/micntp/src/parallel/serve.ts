import { MicntpError } from '../error.js';
import type { Instance } from '../instance/instance.js';
import { loadLinearSolver } from '../linear/load.js';
import type { SolveResult } from '../result.js';
import { solveGuided, type Progress } from '../solve.js';
import type { FromWorker, ToWorker, Task } from './messages.js';
import { onMessage, parentPort } from './platform.js';

/** Gets an instance from somewhere, hands it to `solve`, and returns what that gives. */
export type InstanceOpener = (
  solve: (instance: Instance) => Promise<SolveResult>,
) => Promise<SolveResult>;

/**
 * Makes this worker serve one solve. With no argument it takes the instance that `solveInWorkers`
 * sends. For `solveInOwnWorkers`, `open` supplies it.
 */
export async function serveSolver(open?: InstanceOpener): Promise<void> {
  const port = await parentPort();
  const send = (reply: FromWorker): void => port.postMessage(reply);
  const inbox: Inbox = { stopped: false };
  let sent: unknown;
  const task = await new Promise<Task>((begin) =>
    onMessage<ToWorker>(port, (message) => {
      if (message.kind === 'instance') sent = message.instance;
      else if (message.kind === 'slice')
        (sent as Record<string, unknown[]>)[message.list].push(...message.items);
      else if (message.kind === 'solve') begin(message.task);
      else if (message.kind === 'amounts') inbox.amounts = message.amounts;
      else inbox.stopped = true;
    }),
  );
  try {
    if (task.wasmUrl !== undefined) await loadLinearSolver({ wasmUrl: task.wasmUrl });
    const solve = (instance: Instance): Promise<SolveResult> => work(instance, task, inbox, send);
    send({ kind: 'result', result: await (open ? open(solve) : solve(sent as Instance)) });
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    const code = thrown instanceof MicntpError ? thrown.code : undefined;
    send({ kind: 'failure', name, message, stack, code });
  }
}

interface Inbox {
  stopped: boolean;
  amounts?: Float64Array;
}

function work(
  instance: Instance,
  { options, deadline, isHelper, stopFlag }: Task,
  inbox: Inbox,
  send: (reply: FromWorker) => void,
): Promise<SolveResult> {
  let amounts: Float64Array | undefined;
  let reported = Infinity;
  const onProgress = ({ phase, objective, bound, result }: Progress): void => {
    const better = objective < reported ? { best: result(), amounts } : {};
    reported = Math.min(reported, objective);
    send({ kind: 'progress', phase, bound, ...better });
  };
  const receive = (): Float64Array | undefined => {
    const received = inbox.amounts;
    inbox.amounts = undefined;
    return received;
  };
  return solveGuided(
    instance,
    {
      ...options,
      timeLimit: Math.max(0, (deadline - Date.now()) / 1000),
      shouldStop: () =>
        inbox.stopped || (stopFlag !== undefined && Atomics.load(stopFlag, 0) === 1),
      onProgress,
    },
    {
      team: {
        isHelper,
        invite: () => send({ kind: 'invitation' }),
        share: (latest) => (amounts = latest),
        receive,
      },
    },
  );
}
