/* Solving under limits: beside the solve without them where they are met, and HiGHS where they bind. */
import { parseArgs } from 'node:util';
import {
  loadLinearSolver,
  MicntpError,
  solve,
  type Cover,
  type Instance,
  type Limit,
} from '@tuneplan/micntp';
import { multicover, setCover } from '../coverings.js';
import { markdownTable } from '../figures.js';
import { checked, describe, verified, type Attempt } from '../peers/contest.js';
import { plainProgram } from '../peers/embedded.js';
import { roster, tours } from '../rosters.js';

const KINDS: Record<string, (seed: number) => Instance> = {
  day: (seed) => roster({ days: 1, peak: 30, breaks: true, cyclic: true, seed }),
  week: (seed) => roster({ days: 7, peak: 30, breaks: true, cyclic: false, seed }),
  tours: (seed) => tours(16, seed),
  weighted: (seed) => setCover(500, 100, seed),
  unit: (seed) => setCover(300, 1, seed),
  multicover: (seed) => multicover(200, 3, seed),
};

/** The answer without limits, which each limit is measured from. */
interface Free {
  instance: Instance;
  objective: number;
  selection: Record<string, number>;
}

const GROUPS = 6;

const amountOf = ({ selection }: Free, covers: readonly Cover[]): number =>
  covers.reduce((sum, { id }) => sum + (selection[id] ?? 0), 0);

function budget({ objective }: Free, share: number): Limit[] {
  return [{ id: 'budget', by: 'cost', max: Math.ceil(share * objective) }];
}

function count(free: Free, share: number): Limit[] {
  return [{ id: 'count', max: Math.round(share * amountOf(free, free.instance.covers)) }];
}

/** The first few of `GROUPS` equal parts of the list of covers, each held to a share of its use. */
function groups(free: Free, limited: number, share: number): Limit[] {
  const { covers } = free.instance;
  return Array.from({ length: limited }, (_, group) => {
    const own = covers.filter((_, at) => Math.floor((at * GROUPS) / covers.length) === group);
    const max = Math.floor(share * amountOf(free, own));
    return { id: `group ${group}`, covers: own.map(({ id }) => id), max };
  });
}

/** Penalties of one to five times what a unit of demand costs in the free answer. */
function softened({ instance: { targets }, objective }: Free): Instance['targets'] {
  const price = Math.ceil(objective / targets.reduce((sum, { demand = 1 }) => sum + demand, 0));
  return targets.map((target, at) => ({ ...target, penalty: price * (1 + (((at * at) % 7) % 5)) }));
}

type Variants = Record<string, (free: Free) => Partial<Instance>>;

const MET: Variants = {
  budget: (free) => ({ limits: budget(free, 1.001) }),
  count: (free) => ({ limits: count(free, 1) }),
  groups: (free) => ({ limits: groups(free, GROUPS, 1) }),
};

const BINDING: Variants = {
  count: (free) => ({ limits: count(free, 0.95) }),
  groups: (free) => ({ limits: groups(free, GROUPS / 2, 0.6) }),
  soft: (free) => ({ limits: budget(free, 0.7), targets: softened(free) }),
  coverage: (free) => ({ limits: count(free, 0.6), targets: softened(free), minimize: 'penalty' }),
};

/** Arguments: the kinds (all by default), `--limit 4` and `--seed 1`. */
export async function run(args: readonly string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: [...args],
    allowPositionals: true,
    options: {
      limit: { type: 'string', default: '4' },
      seed: { type: 'string', default: '1' },
    },
  });
  const timeLimit = Number(values.limit);
  // Both then run on compiled code.
  await attempt(KINDS.day(0), timeLimit);
  const tables = { met: [] as string[][], binding: [] as string[][] };
  for (const kind of positionals.length > 0 ? positionals : Object.keys(KINDS)) {
    const instance = KINDS[kind](Number(values.seed));
    const unlimited = await attempt(instance, timeLimit);
    const free = { instance, ...unlimited };
    const [met, binding] = [[kind, shown(unlimited)], [kind]];
    for (const variant of Object.values(MET)) {
      met.push(beside(await attempt({ ...instance, ...variant(free) }, timeLimit), unlimited));
    }
    for (const variant of Object.values(BINDING)) {
      const limited = { ...instance, ...variant(free) };
      const highs = await highsAlone(limited, timeLimit);
      const ours = await attempt(limited, timeLimit);
      if (ours.proved && highs.objective < ours.objective) throw new Error('False proof.');
      binding.push(`${beside(ours, highs)} / ${shown(highs)}`);
    }
    tables.met.push(met);
    tables.binding.push(binding);
  }
  const printMet = markdownTable('kind', 'no limit', ...Object.keys(MET));
  for (const row of tables.met) printMet(...row);
  const printBinding = markdownTable('kind', ...Object.keys(BINDING));
  for (const row of tables.binding) printBinding(...row);
}

/** An answer, and by how much it is worse than the baseline's if it is. */
function beside(ours: Attempt, baseline: Attempt): string {
  const above = 100 * (ours.objective / baseline.objective - 1);
  return shown(ours) + (above > 0 && above < Infinity ? ` (+${above.toFixed(2)}%)` : '');
}

function shown(result: Attempt): string {
  return result.proved && result.objective === Infinity ? 'infeasible' : describe(result);
}

/** Counts processor time, so that other work on the machine takes nothing from either side. */
function stopwatch(limit: number): { seconds(): number; shouldStop(): boolean } {
  const started = process.cpuUsage();
  const seconds = (): number => {
    const { user, system } = process.cpuUsage(started);
    return (user + system) / 1e6;
  };
  let [next, isOver] = [0, false];
  const shouldStop = (): boolean => {
    if (performance.now() >= next) [next, isOver] = [performance.now() + 5, seconds() >= limit];
    return isOver;
  };
  return { seconds, shouldStop };
}

async function highsAlone(instance: Instance, limit: number): Promise<Attempt> {
  const solver = await loadLinearSolver();
  const program = { ...plainProgram(instance), integer: true };
  const { seconds, shouldStop } = stopwatch(limit);
  const { status, objective, values } = solver.minimize(program, { shouldStop });
  const amounts = objective < Infinity ? [...values] : undefined;
  const attempted = checked(instance, { amounts, proved: false, seconds: seconds() });
  return { ...attempted, proved: status === 'optimal' || status === 'infeasible' };
}

async function attempt(
  instance: Instance,
  limit: number,
): Promise<Attempt & Pick<Free, 'selection'>> {
  const { seconds, shouldStop } = stopwatch(limit);
  try {
    const result = await solve(instance, { shouldStop });
    const { status, selection } = result;
    const ending = { proved: status !== 'feasible', seconds: seconds(), selection };
    const objective = verified(instance, result);
    return { ...ending, objective: status === 'infeasible' ? Infinity : objective };
  } catch (error) {
    if (!(error instanceof MicntpError && error.code === 'undecided')) throw error;
    return { objective: Infinity, proved: false, seconds: seconds(), selection: {} };
  }
}
