/* Solving under limits: beside the solve without them where they are met, and HiGHS where they bind. */
import { parseArgs } from 'node:util';
import { MicntpError, solve, type Cover, type Instance, type Limit } from '@tuneplan/micntp';
import { multicover, setCover } from '../coverings.js';
import { markdownTable, timed } from '../figures.js';
import { checked, describe, verified, type Attempt } from '../peers/contest.js';
import { runHighs } from '../peers/embedded.js';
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

/** Arguments: the kinds (all by default), `--limit 5`, `--seed 1`, and `--only met` or `binding`. */
export async function run(args: readonly string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: [...args],
    allowPositionals: true,
    options: {
      limit: { type: 'string', default: '5' },
      seed: { type: 'string', default: '1' },
      only: { type: 'string' },
    },
  });
  const timeLimit = Number(values.limit);
  const printRow = markdownTable('kind', 'limit', 'ours', 'baseline', 'its answer', 'above it');
  for (const kind of positionals.length > 0 ? positionals : Object.keys(KINDS)) {
    const instance = KINDS[kind](Number(values.seed));
    const unlimited = await attempt(instance, timeLimit);
    const free = { instance, ...unlimited };
    const print = (name: string, ours: Attempt, baseline: string, theirs: Attempt): void => {
      const isFalse = (a: Attempt, b: Attempt): boolean => a.proved && b.objective < a.objective;
      if (baseline === 'HiGHS' && isFalse(ours, theirs)) throw new Error('False proof.');
      const above = 100 * (ours.objective / theirs.objective - 1);
      const share = theirs.objective < Infinity ? `${above.toFixed(2)}%` : '';
      printRow(kind, name, shown(ours), baseline, shown(theirs), share);
    };
    for (const [name, variant] of values.only === 'binding' ? [] : Object.entries(MET)) {
      const limited = { ...instance, ...variant(free) };
      print(name, await attempt(limited, timeLimit), 'no limit', unlimited);
    }
    for (const [name, variant] of values.only === 'met' ? [] : Object.entries(BINDING)) {
      const limited = { ...instance, ...variant(free) };
      const highs = checked(limited, await runHighs(limited, timeLimit));
      print(name, await attempt(limited, timeLimit), 'HiGHS', highs);
    }
  }
}

function shown(result: Attempt): string {
  return result.proved && result.objective === Infinity ? 'infeasible' : describe(result);
}

async function attempt(
  instance: Instance,
  timeLimit: number,
): Promise<Attempt & Pick<Free, 'selection'>> {
  try {
    const { result, ms } = await timed(() => solve(instance, { timeLimit }));
    const { status, selection } = result;
    const objective = verified(instance, result);
    return {
      objective: status === 'infeasible' ? Infinity : objective,
      proved: status !== 'feasible',
      seconds: ms / 1000,
      selection,
    };
  } catch (error) {
    if (!(error instanceof MicntpError && error.code === 'undecided')) throw error;
    return { objective: Infinity, proved: false, seconds: timeLimit, selection: {} };
  }
}
