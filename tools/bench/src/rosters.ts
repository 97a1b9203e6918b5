/* Made-up staff rosters: a demand for each quarter of an hour, and shifts that may start at any. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { Cover, Instance, Target } from '@tuneplan/micntp';

export interface RosterShape {
  days: number;
  /** The staff wanted at the busiest time. */
  peak: number;
  /** Whether the longer shifts have half an hour off, at one of three times. */
  breaks: boolean;
  /** Whether shifts run on from the last day into the first. */
  cyclic: boolean;
  seed?: number;
}

const DAY = 96;
const SHIFT_LENGTHS = [16, 24, 32, 38];
const BREAK = { length: 2, fromLength: 24, offsets: [-4, -1, 2] };
const PAY = { perShift: 9, perQuarter: 4, night: 1, weekend: 1 };

export function roster({ days, peak, breaks, cyclic, seed = 1 }: RosterShape): Instance {
  const quarters = days * DAY;
  const random = xoroshiro128plus(seed).clone();
  random.jump();
  const hourOf = (quarter: number): number => (24 * (quarter % DAY)) / DAY;
  const isWeekend = (quarter: number): boolean => Math.floor((quarter % quarters) / DAY) % 7 >= 5;

  const targets = Array.from({ length: quarters }, (_, quarter): Target => {
    const rush = (hour: number, width: number): number =>
      Math.exp(-(((hourOf(quarter) - hour) / width) ** 2));
    const load =
      (0.2 + 0.7 * rush(10.5, 3) + 0.55 * rush(17, 2.5)) * (isWeekend(quarter) ? 0.7 : 1);
    const demand = Math.ceil(peak * load * (0.9 + 0.2 * uniformFloat64(random)));
    return { id: `q${quarter}`, intervals: [[quarter, quarter + 1]], demand };
  });

  const covers: Cover[] = [];
  const addShift = (...spells: [number, number][]): void => {
    let cost = PAY.perShift;
    for (const [from, to] of spells) {
      for (let quarter = from; quarter < to; quarter++) {
        const isNight = hourOf(quarter) < 6 || hourOf(quarter) >= 22;
        cost += PAY.perQuarter + (isNight ? PAY.night : 0) + (isWeekend(quarter) ? PAY.weekend : 0);
      }
    }
    // What runs past the end is written again at the start, so that any solver can read it.
    const wrapped = spells
      .filter(([, to]) => to > quarters)
      .map(([from, to]): [number, number] => [Math.max(0, from - quarters), to - quarters]);
    covers.push({ id: `s${covers.length}`, intervals: [...spells, ...wrapped], cost });
  };
  for (const length of SHIFT_LENGTHS) {
    for (let from = 0; from < quarters && (cyclic || from + length <= quarters); from++) {
      if (!breaks || length < BREAK.fromLength) addShift([from, from + length]);
      else {
        for (const offset of BREAK.offsets) {
          const pause = from + length / 2 + offset;
          addShift([from, pause], [pause + BREAK.length, from + length]);
        }
      }
    }
  }
  return { version: 1, variables: 'integer', covers, targets };
}

const WEEK_HOURS = 168;
/** A working day's spells, in hours from its start, and the pay for five such days. */
const TOURS = [
  {
    spells: [
      [0, 4],
      [5, 9],
    ],
    cost: 800,
  },
  { spells: [[0, 5]], cost: 560 },
];

/** A week that repeats, by the hour. A tour works five days in a row, from the same hour on each. */
export function tours(peak: number, seed: number): Instance {
  const { targets: quarters } = roster({ days: 7, peak, breaks: false, cyclic: true, seed });
  const hours = Array.from({ length: WEEK_HOURS }, (_, hour) => hour);
  return {
    variables: 'integer',
    period: WEEK_HOURS,
    covers: TOURS.flatMap(({ spells, cost }, kind) =>
      hours.map((start) => ({
        id: `s${kind}-${start}`,
        intervals: [0, 24, 48, 72, 96].flatMap((day) =>
          spells.map(([from, to]) => [start + day + from, start + day + to] as const),
        ),
        cost,
      })),
    ),
    targets: hours.map((hour) => ({
      id: `h${hour}`,
      intervals: [[hour, hour + 1]],
      demand: quarters[4 * hour].demand,
    })),
  };
}
