// `appointments [PART...]`: the worth that is kept, and how time and memory grow.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createPlanner, planAgenda, PlanChecker, type ScenarioInput } from '@tuneplan/planner';
import { seeds } from '@tuneplan/test-support';
import {
  diaryScenario,
  firstFitWorth,
  mostWorth,
  randomDiary,
} from '@tuneplan/test-support/deadlines';
import { markdownTable, mean, median } from '../figures.js';

async function worth(): Promise<void> {
  const row = markdownTable(
    'receivers',
    'lists',
    'mean share of the optimum',
    'worst',
    'first-fit, mean',
  );
  for (const mixed of [false, true]) {
    const [ours, firstFit]: number[][] = [[], []];
    for (const seed of seeds(30)) {
      const diary = randomDiary(seed, 150, mixed);
      const { appointments } = planAgenda(diaryScenario(diary));
      const kept = appointments.reduce((sum, each) => sum + (each.kept ? each.priority : 0), 0);
      const optimum = await mostWorth(diary);
      if (kept > optimum) throw new Error(`list ${seed} beats its optimum`);
      ours.push(kept / optimum);
      firstFit.push(firstFitWorth(diary) / optimum);
    }
    const name = mixed ? 'two types, shared windows' : 'equal, no shared windows';
    row(
      name,
      ours.length,
      ...[mean(ours), Math.min(...ours), mean(firstFit)].map((share) => share.toFixed(4)),
    );
  }
}

/** Passes of 20 satellites, one every 5 minutes, beside a deadline and a rate. */
function passes(count: number): ScenarioInput {
  const tracks = seeds(20).map((satellite) => ({
    id: `satellite${satellite}`,
    emitters: [{ band: [130 + 5 * satellite, 130.05 + 5 * satellite] }],
    at: seeds(count / 20).map((lap) => ({
      from: `${300 * (20 * (lap - 1) + satellite)} s`,
      for: `${400 + ((97 * lap * satellite) % 500)} s`,
    })),
  }));
  const dongle = { id: 'dongle', preset: 'rtl-sdr', perNode: 2, settle: '150 ms' } as const;
  return {
    version: 1,
    unit: 'MHz',
    system: { nodes: 1, slotMs: 1000, receiverTypes: [dongle] },
    tracks: [
      ...tracks,
      { id: 'sensor', every: '5 min', dwell: '20 s', emitters: [{ band: [433.8, 434] }] },
      { id: 'aircraft', rate: 0.2, emitters: [{ band: [1089.5, 1090.5] }] },
    ],
  };
}

async function speed(): Promise<void> {
  const msWith = async (scenario: ScenarioInput): Promise<number[]> => {
    const [planner, checker] = [await createPlanner(scenario), new PlanChecker(scenario)];
    const times = seeds(1000).map(() => {
      const start = performance.now();
      const plan = planner.nextPlan();
      const ms = performance.now() - start;
      checker.add(plan);
      return ms;
    });
    const { faultCount, appointments } = checker.result();
    if (faultCount > 0 || !appointments?.kept) throw new Error('the run is wrong');
    return times;
  };
  const counts = [200, 2000, 5000, 50_000];
  const runs = counts.map((): number[][] => []);
  for (let round = 0; round < 3; round++)
    for (const [at, count] of counts.entries()) runs[at].push(await msWith(passes(count)));
  const row = markdownTable('appointments', 'ms a plan', 'first plan, ms', 'slowest other, ms');
  runs.forEach((own, at) => {
    const figures = [
      mean,
      (times: number[]) => times[0],
      (times: number[]) => Math.max(...times.slice(1)),
    ];
    row(counts[at], ...figures.map((figure) => median(own.map(figure)).toFixed(2)));
  });
}

/** A year of a pattern and a repeat that clash now and then, in slots of a minute. */
async function memory(): Promise<void> {
  const channel = (mhz: number): { band: number[] }[] => [{ band: [mhz, mhz + 0.01] }];
  const planner = await createPlanner({
    version: 1,
    unit: 'MHz',
    start: '2027-01-01T00:00Z',
    system: {
      nodes: 1,
      slotMs: 60_000,
      receiverTypes: [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1 }],
    },
    tracks: [
      {
        id: 'hourly',
        emitters: channel(100),
        at: [{ cron: '0 * * * *', zone: 'Europe/Prague', for: '20 min' }],
      },
      {
        id: 'orbit',
        emitters: channel(137),
        at: [{ from: '5 min', for: '12 min', repeat: '101 min' }],
      },
    ],
  });
  setFlagsFromString('--expose-gc');
  const collectGarbage: () => void = runInNewContext('gc');
  const row = markdownTable('days', 'heap kept, MiB', 'snapshot, bytes');
  for (const quarter of seeds(4)) {
    while (planner.nextSlot < quarter * 91.25 * 1440) planner.nextPlan();
    collectGarbage();
    const { heapUsed } = process.memoryUsage();
    row(
      Math.round(quarter * 91.25),
      (heapUsed / 2 ** 20).toFixed(1),
      JSON.stringify(planner.snapshot()).length,
    );
  }
}

export async function run(args: readonly string[]): Promise<void> {
  const parts: Record<string, () => Promise<void>> = { worth, speed, memory };
  for (const name of args.length > 0 ? args : Object.keys(parts)) {
    if (!(name in parts))
      throw new Error(`expected some of ${Object.keys(parts).join(', ')}, got ${name}`);
    await parts[name]();
  }
}
