// `deadlines [PART...]`. Only `speed`, `ahead` and `scales` are about time, so the other parts can share the machine.
import { readFileSync } from 'node:fs';
import { PlanChecker, Random, type CheckResult, type ScenarioInput } from '@tuneplan/model';
import {
  checkLoop,
  createPlanner,
  judgeDeadlines,
  planCycle,
  type DeadlineVerdict,
} from '@tuneplan/planner';
import { standardScenario } from '@tuneplan/simulator';
import { dataFile, seeds } from '@tuneplan/test-support';
import {
  canBeKept,
  channelScenario,
  dongleStation,
  fewestRetunes,
  pinwheelScenario,
  plantedScenario,
  randomPinwheel,
  tinyScenario,
  tinySystem,
  withDeadlines,
  withSettle,
} from '@tuneplan/test-support/deadlines';
import { smallSystem } from '@tuneplan/test-support/quality';
import { checkCycles, churnedStream, type Cycle } from '../churned-stream.js';
import { markdownTable, mean, median, quantile, timed } from '../figures.js';

const SLOTS = 2000;
const CHURN_CYCLES = 300;

interface Run extends CheckResult {
  readonly givenUp: ReadonlySet<string>;
  readonly planMs: readonly number[];
}

/** Throws if a rule is broken, or if something is late that was not given up. */
async function runOf(scenario: ScenarioInput, seed = 1, slots = SLOTS): Promise<Run> {
  const planner = await createPlanner(scenario, { seed });
  const checker = new PlanChecker(scenario);
  const givenUp = new Set<string>();
  const planMs: number[] = [];
  for (let made = 0; made < slots; made = planner.nextSlot) {
    const { result, ms } = await timed(() => {
      for (const { id } of planner.givenUp) givenUp.add(id);
      return planner.nextPlan();
    });
    planMs.push(ms);
    checker.add(result);
  }
  const result = checker.result();
  if (result.faultCount > 0) throw new Error(result.faults[0].message);
  const surprise = result.goals.find(({ id, late }) => late && !givenUp.has(id));
  if (surprise) throw new Error(`${surprise.id} is late, and was not given up`);
  return { ...result, givenUp, planMs };
}

async function instances(): Promise<void> {
  const path = dataFile('pinwheel.json');
  const published: Record<string, number[][]> = path ? JSON.parse(readFileSync(path, 'utf8')) : {};
  const planted = (slack: number, nodes: number): ScenarioInput[] =>
    seeds(100).map((seed) => plantedScenario(100 * nodes + seed, slack, nodes));
  const families: Record<string, ScenarioInput[]> = {
    'published pinwheel, possible': (published.schedulable ?? []).map(pinwheelScenario),
    'published pinwheel, impossible': (published.unschedulable ?? []).map(pinwheelScenario),
    'random pinwheel, 3 to 20 tasks': seeds(300).map((seed) =>
      pinwheelScenario(randomPinwheel(1000 + seed)),
    ),
    'random pinwheel, 3 to 80 tasks': seeds(100).map((seed) =>
      pinwheelScenario(randomPinwheel(2000 + seed, 80)),
    ),
    'planted, 10% slack, 1 node': planted(1.1, 1),
    'planted, 10% slack, 2 nodes': planted(1.1, 2),
    'planted, exact, 1 node': planted(1, 1),
    'planted, exact, 2 nodes': planted(1, 2),
  };
  const row = markdownTable(
    'instances',
    'count',
    'planner keeps',
    'verdict `kept`',
    '`impossible`',
    '`unknown`',
  );
  for (const [name, scenarios] of Object.entries(families)) {
    const tally = { planned: 0, kept: 0, impossible: 0, unknown: 0 };
    for (const scenario of scenarios) {
      if ((await runOf(scenario)).late === 0) tally.planned++;
      tally[(await judgeDeadlines(scenario)).verdict]++;
    }
    row(name, scenarios.length, ...Object.values(tally));
  }
}

async function tiny(): Promise<void> {
  const tally = { possible: 0, overloaded: 0, otherwise: 0, wrong: 0, planned: 0 };
  for (const system of seeds(500).map(tinySystem)) {
    const [truth, scenario] = [canBeKept(system), tinyScenario(system)];
    const { verdict, density } = await judgeDeadlines(scenario);
    tally[truth ? 'possible' : density > 1 ? 'overloaded' : 'otherwise']++;
    if (verdict !== (truth ? 'kept' : 'impossible')) tally.wrong++;
    if ((await runOf(scenario)).late === 0) tally.planned++;
  }
  const columns = [
    'possible',
    'density over 1',
    'impossible all the same',
    'verdicts that differ',
    'planner keeps',
  ];
  markdownTable(...columns)(...Object.values(tally));
}

async function standard(): Promise<void> {
  const row = markdownTable(
    'load',
    'density',
    'verdicts',
    'late tracks',
    'late sub-surveys',
    'given up',
    'worst shortfall',
  );
  for (const load of [1, 2, 3, 4, 5]) {
    const runs: Run[] = [];
    const verdicts: DeadlineVerdict[] = [];
    for (const seed of seeds(5)) {
      const scenario = withDeadlines(standardScenario({ load, seed }));
      runs.push(await runOf(scenario, seed));
      verdicts.push(await judgeDeadlines(scenario));
    }
    const late = (kind: string): number =>
      runs.flatMap(({ goals }) => goals.filter((goal) => goal.late && goal.kind === kind)).length;
    row(
      load,
      median(verdicts.map(({ density }) => density)).toFixed(2),
      [...new Set(verdicts.map(({ verdict }) => verdict))].join(', '),
      late('track'),
      late('survey'),
      runs.flatMap(({ givenUp }) => [...givenUp]).length,
      Math.max(...runs.map(({ shortfall }) => shortfall)).toFixed(4),
    );
  }
}

async function settling(): Promise<void> {
  const row = markdownTable(
    'load',
    'worst shortfall',
    'worst wait',
    'starved',
    'slots with a retune',
  );
  for (const load of [1, 2, 3, 4, 6]) {
    const runs: Run[] = [];
    for (const seed of seeds(5))
      runs.push(await runOf(withSettle(standardScenario({ load, seed }), 1), seed));
    const worst = (figure: 'shortfall' | 'wait' | 'starved' | 'retunes'): number =>
      Math.max(...runs.map((each) => each[figure]));
    row(
      load,
      worst('shortfall').toFixed(4),
      worst('wait').toFixed(1),
      worst('starved'),
      `${((100 * worst('retunes')) / (24 * SLOTS)).toFixed(0)}%`,
    );
  }
}

/** By how much a settle that costs no slot raises the shortfall. */
async function cheap(): Promise<void> {
  const row = markdownTable('systems', 'worst rise, settle of 0.001 slots', 'of 0.9 slots');
  const standard = (load: number): ScenarioInput[] =>
    seeds(3).map((seed) => standardScenario({ load, seed }));
  const families = {
    'load 5': standard(5),
    'load 6': standard(6),
    '100 small': seeds(100).map(smallSystem),
  };
  for (const [name, scenarios] of Object.entries(families)) {
    const rises: number[][] = [[], []];
    for (const scenario of scenarios) {
      const free = await runOf(scenario);
      for (const [at, slots] of [0.001, 0.9].entries())
        rises[at].push((await runOf(withSettle(scenario, slots))).shortfall - free.shortfall);
    }
    row(name, ...rises.map((list) => Math.max(...list).toFixed(4)));
  }
}

/** One dongle with two deadlines, and a short user request every 17 s. */
async function ahead(): Promise<void> {
  const msWith = async (count: number): Promise<number> => {
    const users = seeds(count).map((at) => ({
      id: `u${at}`,
      bands: [[900, 902]],
      nodes: [0],
      slots: [170 * at, 170 * at + 4],
    }));
    const channels = channelScenario([{ period: 3000 }, { period: 36_000 }], { settle: 0.5 });
    const { late, planMs } = await runOf({ ...channels, users }, 1, 6000);
    if (late > 0) throw new Error(`${late} are late beside ${count} user requests`);
    return mean(planMs);
  };
  const counts = [50, 500, 5000];
  const times = counts.map((): number[] => []);
  for (let round = 0; round < 7; round++)
    for (const [at, count] of counts.entries()) times[at].push(await msWith(count));
  const row = markdownTable('user requests', 'ms a plan', 'times the row before');
  const usual = times.map(median);
  usual.forEach((ms, at) =>
    row(counts[at], ms.toFixed(2), at > 0 ? (ms / usual[at - 1]).toFixed(2) : ''),
  );
}

/** Each station's slowest plan of 100, as a share of the time that a plan lasts. */
async function scales(): Promise<void> {
  const shares = new Map<number, number[]>();
  for (const scenario of seeds(400).map(dongleStation)) {
    const { slotMs } = scenario.system;
    const { planMs } = await runOf(scenario);
    shares.set(slotMs, [...(shares.get(slotMs) ?? []), Math.max(...planMs) / (20 * slotMs)]);
  }
  const row = markdownTable(
    'slot, ms',
    'stations',
    'median',
    '95th percentile',
    'worst',
    'over 0.1',
  );
  for (const [slotMs, list] of [...shares].sort(([a], [b]) => a - b)) {
    const figures = [0.5, 0.95, 1].map((share) => quantile(list, share).toFixed(3));
    row(slotMs, list.length, ...figures, list.filter((share) => share > 0.1).length);
  }
}

async function retunes(): Promise<void> {
  const ratios = { planner: [] as number[], cycle: [] as number[] };
  for (const seed of seeds(40)) {
    const random = new Random(100 + seed);
    const perNode = 1 + random.below(2);
    const periods = seeds(perNode + 1 + random.below(2)).map(() => 10 + random.below(31));
    const scenario = channelScenario(
      periods.map((period) => ({ period })),
      { perNode, settle: 1 },
    );
    const fewest = fewestRetunes(periods, perNode, 2, SLOTS);
    const live = await runOf(scenario, seed);
    const loop = checkLoop(scenario, (await planCycle(scenario, { seed })).plan);
    if (live.late + loop.late > 0) throw new Error(`periods ${periods.join()} were not kept`);
    ratios.planner.push(live.retunes / fewest);
    ratios.cycle.push((loop.retunes * SLOTS) / loop.slots / fewest);
  }
  const row = markdownTable('retunes ÷ the fewest', 'median', 'worst');
  for (const [name, list] of Object.entries(ratios))
    row(name, median(list).toFixed(2), Math.max(...list).toFixed(2));
}

/** The median cycle through `stream`. With deadlines, throws if a goal is late in its lifetime. */
async function churnMs(seed: number, hasDeadlines: boolean): Promise<number> {
  const scenario = standardScenario({ load: 3, seed });
  const cycles: Cycle[] = [];
  const rewrite = hasDeadlines ? withDeadlines : undefined;
  for await (const cycle of churnedStream(scenario, seed, false, rewrite))
    if (cycles.push(cycle) === CHURN_CYCLES) break;
  const { late } = checkCycles(scenario, cycles, rewrite);
  if (late > 0) throw new Error(`${late} goals are late under churn`);
  return median(cycles.map(({ ms }) => ms));
}

async function speed(): Promise<void> {
  const row = markdownTable(
    'seed',
    'cycle with rates, ms',
    'with deadlines, ms',
    'times the time',
    'fixed requests, ms a plan',
    'ten times the size',
    'times the time',
  );
  for (const seed of seeds(3)) {
    const [rates, deadlines] = [await churnMs(seed, false), await churnMs(seed, true)];
    const steady: number[] = [];
    for (const size of [1, 10]) {
      const { late, planMs } = await runOf(
        withDeadlines(standardScenario({ load: 3, seed, size })),
        seed,
      );
      if (late > 0) throw new Error(`${late} are late at size ${size}`);
      steady.push(planMs.reduce((sum, ms) => sum + ms) / planMs.length);
    }
    row(
      seed,
      ...[rates, deadlines, deadlines / rates, ...steady, steady[1] / steady[0]].map((value) =>
        value.toFixed(1),
      ),
    );
  }
  const hardest = await runOf(withDeadlines(standardScenario({ load: 5 })));
  console.log(
    `\nAt load 5, where searches fail, the slowest plan took ${Math.max(...hardest.planMs).toFixed(0)} ms.`,
  );
}

export async function run(args: readonly string[]): Promise<void> {
  const parts: Record<string, () => Promise<void>> = {
    instances,
    tiny,
    standard,
    settling,
    cheap,
    retunes,
    speed,
    ahead,
    scales,
  };
  for (const name of args.length > 0 ? args : Object.keys(parts)) {
    if (!(name in parts))
      throw new Error(`expected some of ${Object.keys(parts).join(', ')}, got ${name}`);
    await parts[name]();
  }
}
